//! The command, as a script sees it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aqir"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The exit status, standard output and standard error.
fn run_on(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = spawn(arguments);
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn answer(arguments: &[&str]) -> String {
    let (status, output, errors) = run_on(arguments, b"");
    assert_eq!((status, errors.as_str()), (0, ""), "{arguments:?}");
    output
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

#[test]
fn roots_counts_and_intervals() {
    assert_eq!(answer(&["roots", "-x^2 + 2"]), "-1.4142135623730950488\n1.4142135623730950488\n");
    assert_eq!(answer(&["roots", "--digits", "3", "(x - pi)^2 = 0"]), "3.14 (multiplicity 2)\n");
    assert_eq!(
        answer(&["roots", "x^2 - 2", "--bits", "20", "--range", "-inf", "-1/3"]),
        "-1.4142136\n"
    );
    assert_eq!(answer(&["roots", "7"]), "");
    assert_eq!([answer(&["roots", "-x"]), answer(&["roots", "--", "-v"])], ["0\n", "0\n"]);
    assert_eq!(answer(&["count", "x^3 - x", "--range", "-1", "0"]), "2\n");
    assert_eq!(
        answer(&["count", "[1, 0, -2, 0]", "--order", "descending", "--json"]),
        "{\"degree\":3,\"count\":3}\n"
    );
    assert_eq!(
        answer(&[
            "refine",
            "x^2 - 2",
            "--interval",
            "1",
            "2",
            "--interval",
            "-2",
            "-1",
            "--digits",
            "2"
        ]),
        "-1.4\n1.4\n"
    );
    assert!(
        answer(&["backends"]).starts_with("auto ")
            && answer(&["completions", "bash"]).contains("--max-bits")
    );
    assert!(answer(&["--help"]).contains("Examples:"));
}

#[test]
fn json_has_exact_ends_that_round_to_the_decimal() {
    let report = parsed(&answer(&[
        "roots",
        "(3*x - 1)^2 * (x^2 - 2)",
        "--range",
        "0",
        "2",
        "--digits",
        "5",
        "--json",
    ]));
    assert_eq!(report["degree"], 4);
    assert_eq!(
        report["roots"][0],
        json!({"decimal": "0.33333", "low": "1/3", "high": "1/3", "multiplicity": 2})
    );
    let number = |text: &str| aqir_parse::parse_number(text).unwrap();
    let [low, high] = ["low", "high"].map(|end| number(report["roots"][1][end].as_str().unwrap()));
    assert!(
        number("1.41415") < low
            && low.sqr() < number("2")
            && number("2") < high.sqr()
            && high < number("1.41425")
    );
    assert_eq!(report["roots"][1]["decimal"], "1.4142");
}

#[test]
fn failures_have_a_status_and_a_cause() {
    for (arguments, status, cause) in [
        (&["roots", "0"][..], 2, "zero"),
        (&["roots", "x^2 +* 1"], 2, "column 6"),
        (&["roots", "[1, 2]"], 2, "--order ascending"),
        (&["roots", "4  1 2"], 2, "--order descending"),
        (&["roots", "2 7  1 2"], 2, "give --order"),
        (&["roots", "x - 1\nx - 2"], 2, "--batch"),
        (&["roots", "data"], 2, "--file"),
        (&["roots", "ÿþ"], 2, "lone word"),
        (&["roots", "x", "--range", "0", "1,5"], 2, "an end of the range"),
        (&["roots", "-v"], 2, "no such option"),
        (&["roots", "-d=9"], 2, "no such option"),
        (&["x^2-2"], 2, "aqir roots"),
        (&["-x^2+2", "--json"], 2, "aqir roots"),
        (&["roots", "--digts"], 2, "no such option"),
        (&["roots", "x", "--digits", "0"], 2, "--digits"),
        (&["roots", "x", "--digits", "5", "--bits", "5"], 2, "cannot be used"),
        (&["roots", "x", "--range", "2", "1"], 2, "lower end first"),
        (&["roots", "--file", "no-such-file"], 2, "cannot read no-such-file"),
        (&["roots", "Cargo.toml"], 2, "--file"),
        (&["refine", "x^2 - 2", "--interval", "2", "3"], 2, "no root"),
        (&["refine", "x^2 - 2", "--interval", "-2", "2"], 2, "2 roots"),
        (&["roots", "x^2 - 2", "--bits", "999", "--max-bits", "99"], 3, "--max-bits"),
        (&["roots", "(x+3)^900000 - 2"], 3, "limit"),
        (&["roots", "x^2 - 2", "--timeout", "0"], 3, "--timeout"),
        (&["roots", "(x^2 - 2*pi*x + pi^2)*(x - 5)", "--digits", "2"], 3, "  5.0\n"),
    ] {
        let (found, output, errors) = run_on(arguments, b"");
        assert!(
            found == status && output.is_empty() && errors.contains(cause),
            "{arguments:?}: {found}, {errors}"
        );
    }
}

#[test]
fn standard_input_takes_any_format_and_encoding() {
    let utf16: Vec<u8> = "\u{feff}x² − 4\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [&b"dri 0 2 -4 0 1"[..], b"x\n0\nx^2-4\n", b"3  -4 0 1", &utf16] {
        assert_eq!(
            run_on(&["roots", "--digits", "1"], input),
            (0, "-2\n2\n".into(), String::new())
        );
    }
    let (status, output, errors) = run_on(&["count"], b"drf 15 2 -4.0 0 1");
    assert!(status == 0 && output == "2\n" && errors.starts_with("warning: "));
}

#[test]
fn a_batch_keeps_its_order_and_exits_with_the_worst_status() {
    let mut input: String = (1..=500).map(|k| format!("x - {k}\r\n")).collect();
    input += "\nx +\nx^2 - 2*pi*x + pi^2\nx";
    let (status, output, _) = run_on(&["roots", "--batch", "--threads", "3"], input.as_bytes());
    let lines: Vec<Value> = output.lines().map(parsed).collect();
    assert_eq!((status, lines.len()), (3, 503));
    assert!((1..=500).all(|k| lines[k - 1]["roots"][0]["low"] == json!(k.to_string())));
    assert!(
        lines[500]["error"].is_string()
            && lines[501]["error"].is_string()
            && lines[502]["degree"] == 1
    );
}

#[test]
fn a_batch_reads_a_table_and_numbers_its_lines() {
    let batch = |input: &str| {
        let (status, output, _) = run_on(&["count", "--batch"], input.as_bytes());
        (status, output.lines().map(parsed).collect::<Vec<_>>())
    };
    let (status, lines) = batch("Fits of May\nid,x^2,x,1\n7,1,-3,2\n,,,\n# odd\n8,1,n/a,2\np: x^3");
    assert_eq!((status, lines.len()), (2, 3));
    assert_eq!(lines[0], json!({"degree": 2, "count": 2, "line": 3}));
    assert!(lines[1]["error"].as_str().unwrap().starts_with("line 6, column 5: `n/a`"));
    assert_eq!((&lines[1]["line"], &lines[2]["line"]), (&json!(6), &json!(7)));
    // None of these is skipped as a heading.
    for input in ["x^2 +* 1\nx", "sinh(1) - x\nx", "x\nnonsense", "nonsense", "power,value\n2,1"] {
        assert_eq!(batch(input).0, 2, "{input:?}");
    }
}

#[test]
fn a_batch_answers_each_line_at_once_and_ends_quietly_on_a_closed_pipe() {
    let mut child = spawn(&["count", "--batch"]);
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    input.write_all(b"x^2 - 2\n").unwrap();
    let mut line = String::new();
    output.read_line(&mut line).unwrap();
    assert_eq!(parsed(&line)["count"], 2);
    drop(output);
    while input.write_all(b"x - 1\n").is_ok() {}
    let end = child.wait_with_output().unwrap();
    assert!(end.status.success() && end.stderr.is_empty());
}

#[test]
fn the_trace_shows_the_bits_doubling() {
    for strategy in ["tuned", "paper", "multipoint"] {
        let (_, _, trace) = run_on(
            &[
                "roots",
                "x^3 - x - 1",
                "--range",
                "0",
                "2",
                "--bits",
                "1000000",
                "--trace",
                "--strategy",
                strategy,
            ],
            b"",
        );
        let bits = trace
            .lines()
            .filter_map(|line| line.split_once("width<2^-")?.1.split(' ').next()?.parse().ok());
        let bits: Vec<u64> = bits.filter(|bits| (4000..600_000).contains(bits)).collect();
        assert!(
            bits.len() >= 6 && bits.windows(2).all(|pair| 10 * pair[1] >= 18 * pair[0]),
            "{trace}"
        );
        assert!(
            trace
                .lines()
                .last()
                .is_some_and(|line| line.contains("N=2^") && line.contains("backend="))
        );
    }
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let solve = |threads| {
        answer(&[
            "roots",
            "(x^9 - 5*x^4 + 1)*(x^31 - 9*x + 1) - 1",
            "--digits",
            "20000",
            "--json",
            "--threads",
            threads,
        ])
    };
    assert!(solve("1") == solve("4"));
}

#[test]
fn names_hold_for_values_ranges_intervals_and_batches() {
    let set = ["--digits", "4", "--set", "a=root(t^2 - 2, 2)", "--set", "b = a^2 + a"];
    let with_names = |arguments: &[&str]| answer(&[arguments, &set].concat());
    assert_eq!(with_names(&["roots", "(x - b)*(x^2 - 2)", "--range", "a", "b"]), "1.414\n3.414\n");
    assert_eq!(with_names(&["refine", "x^2 - 2", "--interval", "-a", "a/2"]), "-1.414\n");
    let batch = [&["count", "--batch", "--order", "descending"], &set[..]].concat();
    let (status, output, _) = run_on(&batch, b"a,0,-b\nx^2 - 2*a*x + 2\n");
    let counts: Vec<_> = output.lines().map(|line| parsed(line)["count"].clone()).collect();
    assert_eq!((status, counts), (0, vec![json!(2), json!(1)]));
    for (value, words) in [("a", "a name and a value"), ("a=b", "--set a"), ("pi=3", "meaning")] {
        let (status, _, errors) = run_on(&["roots", "x", "--set", value], b"");
        assert!(status == 2 && errors.contains(words), "{value}: {errors}");
    }
    assert_eq!(run_on(&["roots", "root(legendre(300, t), 1)", "--timeout", "0"], b"").0, 3);
}

#[test]
fn a_bare_list_may_hold_the_weights_of_a_series() {
    let roots = |list, basis, more: &[&str]| {
        answer(&[&["roots", list, "--digits", "4", "--basis", basis], more].concat())
    };
    assert_eq!(roots("[0, 0, 1]", "chebyshev", &["--domain", "0", "2"]), "0.2929\n1.707\n");
    assert_eq!(roots("1 0 0", "hermite-e", &["--order", "descending", "--first"]), "-1.000\n");
    assert_eq!(roots("1,-1,0", "bernstein", &[]), "0.3333\n1.000\n");
    for text in ["x^2 - 2", "Legendre([1, 2])", "Polrev([1, 2])"] {
        let (status, _, errors) = run_on(&["roots", text, "--basis", "legendre"], b"");
        assert!(status == 2 && errors.contains("not a bare list"), "{text}: {errors}");
    }
}

#[test]
fn a_note_names_each_root_that_a_divisor_rules_out() {
    let loan = ["roots", "360*500 = 500*(1 - (1 + r)^-360)/r", "--range", "-0.5", "1"];
    let (status, roots, notes) = run_on(&loan, b"");
    assert_eq!((status, &*roots), (0, ""));
    assert!(notes.starts_with("note: a divisor is zero at 0,"), "{notes}");

    let json = answer(&["count", "(x^2 - 2)^2*(x - 5)/(x^2 - 2)", "--range", "0", "9", "--json"]);
    assert!(json.contains(r#""count":1,"notes":["a divisor is zero at about 1.41421"#), "{json}");
    assert!(!answer(&["roots", "1/x = 2", "--json"]).contains("notes"));
}

#[test]
fn watching_changes_no_interval() {
    for (text, shown) in [("x^2 - 2", "formula"), ("x^5 - x - 1", "route floats")] {
        let arguments = ["roots", text, "--json", "--digits", "300", "--trace"];
        let (_, json, trace) = run_on(&arguments, b"");
        assert_eq!(json, answer(&arguments[..5]));
        assert!(trace.contains(shown), "{trace}");
    }
}
