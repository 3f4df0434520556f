//! Certificates, made here and checked by `aqir-check`.

mod certified;
#[allow(dead_code)]
mod routed;

use std::time::Duration;

use aqir::{ErrorKind, Options, Polynomial, Prover};
use aqir_conformance::laws::certificates::answers_are_certified;
use aqir_conformance::{Config, Failure};
use serde_json::Value;

/// A polynomial, the ends of a range, and the number of roots there.
const CASES: [(&str, &str, &str, usize); 19] = [
    ("-7/3", "-inf", "inf", 0),
    ("x^9", "0", "0", 1),
    ("x^3 * (x - 1)^3 * (x + 2)", "1/3", "inf", 1),
    ("x^3 * (x - 1)^3 * (x + 2)", "-inf", "-1/3", 1),
    ("(x^2 - 2)^2 * (3x - 1) * (x^2 - x + 1) / 7", "-inf", "inf", 3),
    ("(3x - 1) * (x - 1) * (x^2 - x + 1) * (x - 2) * (4x - 1)", "1/3", "1", 2),
    ("(3x - 1) * (x - 1) * (x - 2)", "1", "1", 1),
    ("(3x - 1) * (x - 1) * (x - 2)", "3/2", "3/2", 0),
    ("(x + 1) * (x + 1 + 2^-200) * (x + 1 - 2^-200)", "-1", "0", 2),
    ("(x - 1) * (x - 2) * (2x - 1) * (2x - 3) * ((x - 1)^2 + 1/100)", "-inf", "inf", 4),
    ("(x^2 - 10^-600) * (x^2 - 10^600) * (x^2 - x + 1)", "1e-400", "1e299", 1),
    ("x^64 + 2*(65535*x - 1)^2", "-inf", "inf", 0),
    ("(3x - 1) * ((3x - 1)^2 + 10^-200) * (x^2 + 1)", "-inf", "inf", 1),
    ("((x^2 - 2)^2 + 10^-100) * ((x^2 - 2)^2 + 10^-300)", "-inf", "inf", 0),
    ("(x - 1) * ((x - 5)^2 + 1/100) * ((5x - 1)^2 + 1/100)", "-inf", "inf", 1),
    ("(x - 4) * (x - 16) * (4x - 1) * ((x - 99)^2 + 1) * ((99x - 1)^2 + 1/9)", "0", "inf", 3),
    ("chebyshevt(40, x)", "0.1", "0.7", 9),
    ("(x + 1)^130 - 2", "-inf", "inf", 2),
    ("x^20000 * (x^3000 - 2)", "-5", "5", 3),
];

fn certificate(text: &str, low: &str, high: &str) -> Result<String, aqir::Error> {
    text.parse::<Polynomial>()?.certificate(&Options::new().range(low, high))
}

#[test]
fn generated_problems_are_certified() -> Result<(), Failure> {
    answers_are_certified(&Config::from_env(), routed::certify).map(|report| println!("{report}"))
}

#[test]
fn the_law_notices_a_wrong_multiplicity() {
    let wrong = |task| Ok(routed::certify(task)?.replace("city\": 2", "city\": 1"));
    let failure = answers_are_certified(&Config::default(), wrong).unwrap_err();
    assert!(failure.to_string().contains("the certificate is refused"), "{failure}");
}

#[test]
fn ends_clusters_and_powers_get_short_proofs() {
    for (text, low, high, count) in CASES {
        let file = certificate(text, low, high).unwrap();
        let claim = aqir_check::check(file.as_bytes()).unwrap_or_else(|e| panic!("{text}: {e}"));
        assert_eq!(claim.roots().len(), count, "{text}");
        certified::assert_true(&claim);
        let file: Value = serde_json::from_str(&file).unwrap();
        for factor in file["proof"]["factors"].as_array().unwrap() {
            assert!(factor["cuts"].as_array().unwrap().len() < 30, "{text}");
        }
    }
}

/// Changes one place: a list loses or repeats an entry, or a number becomes another.
fn mangle(value: &mut Value, random: &mut fastrand::Rng) {
    let numbers = ["0", "1", "-1", "2", "-2", "1/3", "1/2", "3/2", "-3/2", "100"];
    match value {
        Value::Object(fields) => {
            let place = random.usize(..fields.len());
            mangle(fields.values_mut().nth(place).unwrap(), random);
        }
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => match (random.usize(..items.len()), random.u8(..6)) {
            (i, 0) => drop(items.remove(i)),
            (i, 1) => items.insert(i, items[i].clone()),
            (i, _) => mangle(&mut items[i], random),
        },
        Value::Number(_) => *value = random.u8(..4).into(),
        _ => *value = random.choice(numbers).filter(|_| random.u8(..8) > 0).into(),
    }
}

#[test]
fn a_mangled_certificate_is_refused_or_true() {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for (text, low, high, _) in &CASES[..10] {
        let original: Value = serde_json::from_str(&certificate(text, low, high).unwrap()).unwrap();
        for _ in 0..1000 {
            let mut file = original.clone();
            // Dropping a root with its owner leaves only the count to notice.
            if random.u8(..4) == 0 {
                file["roots"].as_array_mut().unwrap().pop();
                file["proof"]["owners"].as_array_mut().unwrap().pop();
            }
            (0..random.u8(1..3)).for_each(|_| mangle(&mut file, &mut random));
            let verdict = aqir_check::check(file.to_string().as_bytes());
            verdict.iter().for_each(certified::assert_true);
            verdicts[usize::from(verdict.is_ok())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn other_input_is_told_what_can_be_certified() {
    for (text, high, cause) in [
        ("x^2 - pi", "inf", "the coefficient of x^0"),
        ("x - 2/x", "inf", "denominator"),
        ("x^2 - 2", "pi", "an end of the range"),
    ] {
        let error = certificate(text, "0", high).unwrap_err();
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert!(message.contains(cause) && message.contains("rational coefficients"), "{error}");
    }
    assert_eq!(certificate("0", "0", "1").unwrap_err().kind(), ErrorKind::ZeroPolynomial);
    let dense = certificate("x^100001 + x^2 - x + 1", "-inf", "inf");
    assert_eq!(dense.unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn the_prover_ends_on_missing_roots_and_on_a_timeout() {
    let f: Polynomial = "(x^2 - 2) * (x - 3) * (x - 4)".parse().unwrap();
    let (roots, options) = (f.roots().unwrap(), Options::new());
    for count in 0..4 {
        let error = Prover::new(&f, &options).unwrap().prove(&roots[..count]).unwrap_err();
        assert!(error.to_string().contains("are wrong"), "{error}");
    }
    let late = Prover::new(&f, &options.timeout(Duration::ZERO)).and_then(|p| p.prove(&roots));
    assert_eq!(late.unwrap_err().kind(), ErrorKind::Timeout);
}
