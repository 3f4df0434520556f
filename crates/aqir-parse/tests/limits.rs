//! Large inputs that are allowed, those that are not, and random ones.

mod common;

use aqir_core::{IBig, RBig};
use aqir_parse::{
    Batch, ErrorKind, Factor, MAX_NESTING, decode, decode_stream, parse, parse_number,
};
use common::{DOWN, UP, assert_reads, assert_refused, monic, read};

fn joined(range: std::ops::Range<usize>, term: impl Fn(usize) -> String) -> String {
    range.map(term).collect::<Vec<_>>().join("+")
}

#[test]
fn too_large_is_refused() {
    let nested = format!("{}x{}", "(".repeat(50_000), ")".repeat(50_000));
    let cases = [
        ("(x+3)^900000 - 2", "degree"),
        ("x^99999999999999999999999", "degree"),
        ("x^400000 * x^400000", "degree"),
        ("sri 0 99999999999 1  0 1", "degree"),
        ("(x+3)^90000 - x^90000", "multiply out"),
        ("1/x^400000/(x^2 + 1)^200000", "degree"),
        ("(x^2+pi)^5000 - 2", "multiply out"),
        ("9^9^9^9", "power"),
        ("2^(10^30/7)", "power"),
        ("1e99999999999", "power"),
        ("x - 1e-99999999999999999999999", "power"),
        (&nested, "nested"),
        (&"-".repeat(50_000), "nested"),
        (&joined(1..100_000, |k| format!("x^{k}/{k}")), "multiply out"),
        (&joined(0..100_000, |k| format!("1e9999*x^{k}")), "multiply out"),
    ];
    assert_refused(ErrorKind::TooLarge, None, &cases);
}

#[test]
fn large_is_allowed() {
    let dense = read(&joined(0..100_001, |k| format!("{k}*x^{k}")), None);
    assert_eq!(dense.factors, [(Factor::Integer((0..=100_000).map(IBig::from).collect()), 1)]);
    assert_eq!(monic(&read("x^100000 - 2", None)).len(), 100_001);
    assert_eq!(monic(&read("(x^1000 + 1)^100 - 2", None))[2000], RBig::from(4950));

    let nines = "9".repeat(1_000_000);
    let power = IBig::from(10).pow(1_000_000);
    let factor = Factor::Integer(vec![IBig::ONE - &power, power]);
    assert!(read(&format!("x - 0.{nines}"), None).factors == [(factor, 1)]);
    assert_eq!(read(&format!("pi*x - 0.{nines}"), None).factors.len(), 1);
    assert_reads("x - (-1)^(10^30 + 1) + 0e99999999999", None, &[1, 1]);
}

#[test]
fn nesting_needs_no_stack() {
    let test = || {
        let depth = MAX_NESTING - 10;
        assert_reads(&format!("{}x{}", "(".repeat(depth), ")".repeat(depth)), None, &[0, 1]);
        let sines = format!("x - {}1{}", "sin(".repeat(depth), ")".repeat(depth));
        assert_eq!(read(&sines, None), read(&sines, None));
        let horner = format!("{}1{}", "(".repeat(1000), "*x + 1)".repeat(1000));
        assert_reads(&horner, None, &[1; 1001]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// A random expression, and its values at 0, 1, 2 and so on.
fn expression(random: &mut fastrand::Rng, depth: u32) -> (String, Vec<RBig>) {
    let points = (0..4).map(RBig::from);
    if depth == 0 {
        let (n, tens) = (random.i64(0..30), random.usize(0..3));
        let value = RBig::from(n) / RBig::from(10).pow(tens as _);
        return match random.bool() {
            true => ("x".to_owned(), points.collect()),
            false => (format!("{n}e-{tens}"), vec![value; 4]),
        };
    }
    let ((a, u), (b, v)) = (expression(random, depth - 1), expression(random, depth - 1));
    let k = random.i64(0..6);
    let (text, apply): (_, fn(RBig, RBig, i64) -> RBig) = match random.u8(0..5) {
        0 => (format!("{a} + {b}"), |u, v, _| u + v),
        1 => (format!("{a} - ({b})"), |u, v, _| u - v),
        2 => (format!("({a})({b})"), |u, v, _| u * v),
        3 => (format!("-({a})^{k} + {b}"), |u, v, k| v - u.pow(k as _)),
        _ => (format!("({a})/{}*({b})", k + 1), |u, v, k| u * v / RBig::from(k + 1)),
    };
    (text, u.into_iter().zip(v).map(|(u, v)| apply(u, v, k)).collect())
}

#[test]
fn expansion_agrees_with_exact_evaluation() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        let (text, values) = expression(&mut random, 4);
        // A known leading term fixes the constant factor.
        let mut coefficients = monic(&read(&format!("{text} + x^700"), None));
        assert_eq!(coefficients.pop(), Some(RBig::ONE));
        for (x, value) in values.into_iter().enumerate() {
            let sum = coefficients.iter().rev().fold(RBig::ZERO, |sum, c| sum * RBig::from(x) + c);
            assert_eq!(sum, value, "{text} at {x}");
        }
    }
}

#[test]
fn any_text_gives_factors_or_a_place() {
    let pieces: Vec<_> =
        "x|x|0|1|2|3|10|1.5|.|e|E|pi|+|-|*|/|^|**|(|)|(|)|[|]|{|}|,|;| | |  |\n|\n|\
        \r|\t|=|:=|\"|'|`|*^|\\|\\[|²|⁻|√|π|−|\u{a0}|é|!|# |~|%1|...|sqrt(|log(|tan(|np.|dri |srq |\
        Degree=2;|Real;|Sparse;|Chebyshev;|Poly(|poly1d([|Polynomial([|domain=|Fraction(|f(x)|p|\
        \\frac|\\sqrt|$|_|0x1p|d|//|.^|%pi|<<|y = |x2|c(|Eq(|Solve[|legendre(|T₂(|@(x)|id|power|n/a|\
        Columns 1 through 2|[1] |1e3 *"
            .split('|')
            .collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..100_000 {
        let text: String =
            (0..random.usize(1..12)).map(|_| *random.choice(&pieces).unwrap()).collect();
        match parse(&text, random.choice([None, UP, DOWN]).unwrap()) {
            Ok(parsed) => assert!(parsed.factors.iter().all(|(_, power)| *power > 0), "{text:?}"),
            Err(error) if error.position().is_some() => assert!(!error.to_string().is_empty()),
            Err(error) => assert!(error.message().contains("empty"), "{text:?}: {error}"),
        }
        let mut batch = Batch::new(None);
        let numbers = text.lines().filter_map(|line| Some(batch.push(line.into())?.number()));
        assert!(numbers.is_sorted_by(|a, b| a < b), "{text:?}");
        if let Ok(number) = parse_number(&text) {
            assert_eq!(parse_number(&number.to_string()), Ok(number));
        }
    }
}

#[test]
fn a_stream_agrees_with_the_whole_text() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..2000 {
        let text: String =
            (0..random.usize(0..300)).map(|_| random.choice(['x', '\n', '²']).unwrap()).collect();
        let bytes: Vec<_> = format!("1{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let lines: Vec<_> = decode_stream(&bytes[..]).map(Result::unwrap).collect();
        assert_eq!(lines, decode(&bytes).unwrap().lines().collect::<Vec<_>>());
    }
}

#[test]
fn a_deadline_or_a_cancellation_reaches_all_long_work() {
    use aqir_core::Limits;
    use aqir_exact::Stopped;

    let texts = [
        "x - root(t^5 - t - 1, 1)".to_owned(),
        "[1, CRootOf(x**3 - sqrt(2), 0)]".into(),
        "(x + 1)^100 * (x + 2)^100 - x^200".into(),
        "legendre(100, x)".into(),
        "x - 3^1000000".into(),
        "x - 100000!".into(),
        format!("x - {}", "7".repeat(100_000)),
        "x + ".repeat(2000) + "1",
        "1\n".repeat(2000),
    ];
    let late = Limits::default().with_deadline(std::time::Instant::now());
    let cancelled = Limits::default().with_cancel(std::sync::Arc::new(true.into()));
    for text in &texts {
        assert!(parse(text, UP).is_ok(), "{text:.40}");
        for (limits, reason) in [(&late, Stopped::Timeout), (&cancelled, Stopped::Cancelled)] {
            let error = aqir_parse::Scope::within(limits.clone()).enter(|| parse(text, UP));
            assert_eq!(error.unwrap_err().stopped(), Some(reason), "{text:.40}");
        }
    }
}

#[test]
fn a_number_that_is_converted_in_halves_keeps_its_digits() {
    let mut random = fastrand::Rng::with_seed(9);
    let digits: String = (0..150_001).map(|_| random.digit(10)).collect();
    assert!(parse_number(&digits).unwrap() == digits.parse::<RBig>().unwrap());
}
