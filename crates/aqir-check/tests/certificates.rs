//! The stored sample, and each way to be refused.

use aqir_check::ErrorKind::{self, Invalid, Limit, Malformed};
use aqir_check::{check, check_within};
use serde_json::{Value, json};

/// This file must never change, and must always check.
const SAMPLE: &str = include_str!("data/version-1.json");

#[track_caller]
fn assert_refused(file: &str, kind: ErrorKind, reason: &str) {
    let error = check(file.as_bytes()).expect_err(reason);
    assert!(error.kind() == kind && error.to_string().contains(reason), "{reason}: {error}");
}

#[track_caller]
fn assert_edits_refused(kind: ErrorKind, edits: &[(&str, &str, &str)]) {
    for (from, to, reason) in edits {
        assert!(SAMPLE.contains(from), "{from}");
        assert_refused(&SAMPLE.replacen(from, to, 1), kind, reason);
    }
}

/// A certificate with one factor, which is the polynomial.
fn single(q: &[&str], range: Value, roots: &[[&str; 2]], cuts: &[&str]) -> String {
    let root = |[low, high]: &[&str; 2]| json!({"low": low, "high": high, "multiplicity": 1});
    let factor = json!({"coefficients": q, "power": 1, "cuts": cuts});
    let proof = json!({"scale": "1", "owners": vec![0; roots.len()], "factors": [factor]});
    let roots: Vec<_> = roots.iter().map(root).collect();
    json!({"version": 1, "coefficients": q, "range": range, "roots": roots, "proof": proof})
        .to_string()
}

#[test]
fn the_sample_of_version_1_checks() {
    let words = "\
The polynomial 1/2*x^6 - 3/2*x^5 + x^4 + 3/2*x^3 - 7/2*x^2 + 3*x - 1
has exactly 3 distinct real roots with x <= 2:
  one of multiplicity 1 in [-3/2, -1]
  one of multiplicity 2 in [1, 1]
  one of multiplicity 1 in [7/5, 3/2]";
    assert_eq!(check(SAMPLE.as_bytes()).unwrap().to_string(), words);
}

#[test]
fn no_roots_means_one_sign() {
    let file = single(&["-2", "0", "1"], json!(["-1", "1"]), &[], &["-1", "1"]);
    let words =
        "The polynomial x^2 - 2\nhas no real root with -1 <= x <= 1, so it keeps its sign there.";
    assert_eq!(check(file.as_bytes()).unwrap().to_string(), words);
}

#[test]
fn other_shapes_are_malformed() {
    let first = r#"{"low": "-3/2", "high": "-1", "multiplicity": 1}"#;
    assert_edits_refused(
        Malformed,
        &[
            ("\"version\": 1", "\"version\": 2, \"new\": 0", "its version is 2"),
            ("\"version\": 1", "\"version\": 1.0", "floating point"),
            ("\"range\"", "\"roots\": [], \"range\"", "duplicate field `roots`"),
            ("\"range\"", "\"\\u001b\": 0, \"range\"", "unknown field `?`"),
            ("\"range\": [null, \"2\"],", "", "missing field `range`"),
            ("[null, \"2\"]", "[null]", "length 1"),
            (first, r#"["-3/2", "-1", 1]"#, "expected an object"),
            ("\"multiplicity\": 2", "\"multiplicity\": 0", "nonzero"),
            ("\"power\": 2", "\"power\": 4294967298", "nonzero u32"),
            ("\"-2\"", "\"-2/1\"", "must be integers"),
            ("]}}", "]}} 0", "trailing"),
        ],
    );
    for number in ["", "-", "+1", "1/0", "1/-2", "1/2/3", "1_0", "0x1", "1.5", "1e1", " 1", "٣"] {
        assert_refused(&SAMPLE.replace("7/5", number), Malformed, "an integer or a fraction");
    }
    assert_refused(&format!("{{\"a\": {}", "[".repeat(1 << 20)), Malformed, "EOF");
}

#[test]
fn each_rule_is_enforced() {
    assert_edits_refused(
        Invalid,
        &[
            ("[null, \"2\"]", "[\"3\", \"2\"]", "the range is empty"),
            ("[null, \"2\"]", "[\"-1\", \"2\"]", "roots[0] is not within the range"),
            ("[null, \"2\"]", "[null, \"7/5\"]", "roots[2] is not within the range"),
            ("7/5", "8/5", "roots[2] is empty"),
            ("7/5", "1", "roots[2] is not above"),
            ("7/5", "10/7", "no sign changes across roots[2]"),
            ("\"3\"", "\"4\"", "another coefficient of x^1"),
            ("\"scale\": \"1/2\"", "\"scale\": \"0\"", "another coefficient"),
            ("\"power\": 2", "\"power\": 4294967295", "the wrong degree"),
            ("[\"-1\", \"1\"]", "[\"-1\", \"0\"]", "ends in 0"),
            ("[\"-1\", \"1\"]", "[]", "is constant"),
            ("\"multiplicity\": 2", "\"multiplicity\": 1", "multiplicity"),
            ("[0, 1, 0]", "[0, 1]", "one owner for each root"),
            ("[0, 1, 0]", "[0, 2, 0]", "not a factor"),
            ("\"0\", \"1/3\", \"1\", \"2\"", "\"0\"", "may have 4 roots in the range, not 2"),
            ("\"0\", \"1/3\"", "\"1/3\", \"0\"", "do not ascend"),
            ("[\"0\"]", "[\"1\"]", "zero at one of its cuts"),
            ("[\"0\"]", "[]", "no cuts"),
        ],
    );
    let all = || json!([null, null]);
    assert_refused(&single(&["0"], all(), &[], &["0"]), Invalid, "the polynomial is zero");
    // A double root, three roots in one interval, a root on an end, and one in a range of one point.
    let cubic = ["0", "-1", "0", "1"];
    assert_refused(&single(&["1", "-2", "1"], all(), &[["1", "1"]], &["0"]), Invalid, "may have 2");
    assert_refused(&single(&cubic, all(), &[["-2", "2"]], &["2"]), Invalid, "may have 3");
    assert_refused(&single(&cubic, json!(["1", "2"]), &[], &["1/2"]), Invalid, "may have 1");
    assert_refused(&single(&cubic, json!(["1", "1"]), &[], &["1/2", "2"]), Invalid, "may have 1");
}

#[test]
fn work_and_memory_are_limited() {
    assert_eq!(check_within(SAMPLE.as_bytes(), 1000).unwrap_err().kind(), Limit);
    let (all, long) = (|| json!([null, null]), "7".repeat(3000));
    assert_refused(&single(&vec!["1"; 30_000], all(), &[], &["1"]), Limit, "steps");
    assert_refused(&single(&vec!["1"; 600], all(), &[], &[&long]), Limit, "256 MiB");
    assert_refused(&",".repeat(4_000_001), Limit, "4 million entries");
    assert_refused(&" ".repeat(aqir_check::MAX_BYTES + 1), Limit, "longer than 128 MiB");
}
