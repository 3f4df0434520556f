//! Expressions as people type them and as tools print them.

mod common;

use aqir_parse::{ErrorKind, parse, parse_number};
use common::{assert_reads, assert_refused, assert_warns, shown};

const E30: i128 = 10i128.pow(30);

#[test]
fn rational_output_of_each_tool() {
    let cases: &[(&str, &[i128])] = &[
        // PARI/GP
        ("%1 = -3/4*x^2 + 1/2*x - 1", &[-4, 2, -3]),
        ("1.5000*x^2 - 1.0000 E-30*x + 2.0000 E4", &[40_000 * E30, -2, 3 * E30]),
        ("x^2 + 0.E-38*x - 1", &[-1, 0, 1]),
        // Sage
        ("-3/4*x^3 + 1/2*x - 1", &[-4, 2, 0, -3]),
        ("1.50000000000000*x^2 - 1.00000000000000e-30*x", &[0, -2, 3 * E30]),
        // SymPy
        ("-3*x**3/4 + x/2 - 2.0e+4", &[-80_000, 2, 0, -3]),
        ("Poly(1/3*x**3 - 2*x + 1, x, domain='QQ')", &[3, -6, 0, 1]),
        ("Poly(e**2 - 2, e, domain='ZZ')", &[-2, 0, 1]),
        // FLINT and python-flint
        ("x^3-2*x+1", &[1, -2, 0, 1]),
        ("-2*x^2 + 1/3", &[1, 0, -6]),
        ("1/3*x^3 + (-2/3)*x + 1/3", &[1, -2, 0, 1]),
        // numpy
        ("1.0e-30 - 2.0·x + 0.0·x² + 1.5·x³", &[2, -4 * E30, 0, 3 * E30]),
        ("1.0e-30 - 2.0 x + 0.0 x**2 +\n1.5 x**3", &[2, -4 * E30, 0, 3 * E30]),
        // Mathematica
        ("Out[3]= -1 + x/2 - (3*x^3)/4", &[-4, 2, 0, -3]),
        ("2. x + 1.5*^-30 == 1/2 x^2", &[3, 4 * E30, -E30]),
        ("1.5` \\[Lambda]^2 - 1.5`20. \\[Lambda] + 3.`20.*^2", &[200, -1, 1]),
        // Maple
        ("p := -3/4*x^3+(1/2)*x+.5*x^2-2.;", &[-8, 2, 2, -3]),
        ("12\\\r\n34*x-.1e-29", &[-1, 1234 * E30]),
    ];
    for (text, coefficients) in cases {
        assert_reads(text, None, coefficients);
    }
    assert_warns("1.5`20. x - 1", None, "precision marks");
}

#[test]
fn constants_of_each_tool() {
    let cases = [
        ("Pi*x^2 + exp(1)*x + sqrt(2)", "[sqrt(2), e, pi]^1"),
        ("pi*x - e", "[-e, pi]^1"),
        ("E*x**4 - 3*x**3/4 + sqrt(2)*x**2/3 + x/2 - pi", "[-pi, 1/2, 1/3*sqrt(2), -3/4, e]^1"),
        ("2**(1/3)*x + exp(2)", "[exp(2), 2^(1/3)]^1"),
        ("-1 + 2 x + Sqrt[2] x^4 + \\[Pi] x^2", "[-1, 2, pi, 0, sqrt(2)]^1"),
        ("-3/4*x^3+(1/2)*x+2^(1/2)*x^2-Pi", "[-pi, 1/2, sqrt(2), -3/4]^1"),
        ("πx² − √2 x + np.log(3)", "[log(3), -sqrt(2), pi]^1"),
        ("Sin[1] x + arctan(2) + cos(3)x^2", "[atan(2), sin(1), cos(3)]^1"),
        ("sqrt(4)*x - 8^(1/3) + 0*pi*x^2 + log(1)", "[-2, 2]^1"),
        ("(x - sqrt(2))(x + sqrt(2)) + 1", "[-1, 0, 1]^1"),
    ];
    for (text, expected) in cases {
        assert_eq!(shown(text), expected);
    }
}

#[test]
fn ways_to_type_one_polynomial() {
    let texts = [
        "x^2 = 2",
        "-x^2 + 2",
        "2 - t*t",
        "λ² − 2",
        "x_1^2\u{a0}-\u{a0}2",
        "x2^2 - 2",
        "theta theta - 2",
        "x(x + 1) - (x + 2)",
        "2^-1x^{2} - 10⁰",
        "x**2**1 - 2",
        "x^(4/2) - 2x^0",
        "f(x) = x^2 - 2",
        "p = x^2 - 2",
        "\"x^2 - 2\"",
        "# a comment\nx^2\n  - 2\n",
        "(x^2 - 2)/(x - x + 3)",
    ];
    for text in texts {
        assert_reads(text, None, &[-2, 0, 1]);
    }
    assert_reads("p = 3", None, &[-3, 1]);
    assert_reads("p = p^2", None, &[0, -1, 1]);
}

#[test]
fn typed_products_stay_factored() {
    let cases = [
        ("(x - pi)^2 * (x + 1)", "[-pi, 1]^2 [1, 1]^1"),
        ("-((x - pi)(x + 1))^2 (x - pi)/3 = 0", "[-pi, 1]^3 [1, 1]^2"),
        ("0 = 2x^3 (x/2 + 1)^90000", "[0, 1]^3 [2, 1]^90000"),
        ("(x - 1)/(pi - 3)", "[(pi - 3)^(-1)]^1 [-1, 1]^1"),
        ("(x - 1)^2 + 1", "[2, -2, 1]^1"),
        ("7", ""),
        ("(x - pi)^0", ""),
        ("0", "[]^1"),
        ("x(x + 1) = x^2 + x", "[]^1"),
        ("0*(x + 1)", "[]^1"),
    ];
    for (text, expected) in cases {
        assert_eq!(shown(text), expected);
    }
}

#[test]
fn undefined_constants_do_not_vanish() {
    for text in ["x + 0*(x + log(1 - pi))", "x*(x + log(1 - pi))^0", "x + 0*log(1 - pi)*x^2"] {
        assert!(shown(text).contains("log(1 - pi)"), "{text}");
    }
    let cases = [
        ("x/0", "zero"),
        ("x + 0/(pi - pi)", "zero"),
        ("x + 0^-1", "zero"),
        ("x + 0^(-1/2)", "zero"),
        ("x + log(0)", "zero"),
        ("nan*x", "finite"),
        ("x - inf", "finite"),
    ];
    assert_refused(ErrorKind::Undefined, None, &cases);
}

#[test]
fn other_mathematics_is_refused_by_name() {
    let cases = [
        ("x^2 + I", "complex"),
        ("2i*x + 1", "complex"),
        ("(1+2j)*x", "complex"),
        ("x - sqrt(-2)", "complex"),
        ("x - log(-2)", "complex"),
        ("x - (-8)^(1/3)", "complex"),
        ("Mod(1, 7)*x + 1", "finite field"),
        ("Poly(x**2 + 1, x, modulus=7)", "finite field"),
        ("Poly(x**2 + 1, x, domain='GF(7)')", "finite field"),
        ("x*y - 1", "several variables"),
        ("z = x^2 - 2", "several variables"),
        ("x2 = x + 1", "several variables"),
        ("x^2 + X", "several variables"),
        ("Poly(x + y, x, y, domain='ZZ')", "several variables"),
        ("Poly(y**2 - 2, x, domain='ZZ[y]')", "several variables"),
        ("x - 1, x - 2", "several polynomials"),
        ("1 + 5/(1 + r)^(90/365)", "u = (1 + r)^(1/73), so that (1 + r) = u^73"),
        ("2u^-1.5 + u", "w = u^(1/2), so that u = w^2"),
        ("sqrt(x) + x", "x = u^2"),
        ("x^pi", "irrational power"),
        ("x^0.5", "fractional power"),
        ("2^x", "exponent"),
        ("sin(x) = x", "function of the variable"),
        ("sinh(1)", "not a known function"),
        ("abs(x) = x^2", "not a known function"),
        ("x[2] - 1", "not a known function"),
        ("x^2 < 2", "inequalities"),
    ];
    assert_refused(ErrorKind::Unsupported, None, &cases);
}

#[test]
fn two_readings_are_refused_with_the_cause() {
    let cases = [
        ("1,5*x - 2", "decimal comma"),
        ("x^2 - 1,000,000", "thousands"),
        ("x - 1 000", "thousands"),
        ("x - 1.000.000", "thousands"),
        ("x - 1'000", "thousands"),
        ("x^9 + ... + 1", "left out"),
        ("x - 1.41...", "left out"),
        ("1.5 x - 2 x + 1e-30", "poly1d"),
        ("x - 1.414213562373095?", "interval"),
        ("x + ([1.41421356237309 +/- 5.15e-15])", "interval"),
        ("x - 2e", "power of ten"),
        ("x - 2e + 3", "power of ten"),
        ("x - 2 E3", "power of ten"),
        ("x - 2.5 e-3", "power of ten"),
        ("1.0D+02", "Fortran"),
        ("1/2x", "below the line"),
        ("x/2 pi", "below the line"),
        ("x^2/2(x + 1)", "below the line"),
        ("√2x", "under the root"),
        ("x2 - 2", "lost its `^`"),
        ("2pix - 1", "one name or two"),
        ("sqrt2 - 1", "one name or two"),
        ("x - 2^3^2", "power of a power"),
        ("x²^3", "power of a power"),
        ("e^2 - 2", "Euler"),
        ("E^2 - 2", "Euler"),
        ("i^2 - 2", "imaginary"),
        ("x^2 - 2\nx^3 - 1", "another"),
        ("x^2 - 2\n-x + 1", "another"),
    ];
    assert_refused(ErrorKind::Ambiguous, None, &cases);
}

#[test]
fn syntax_errors_point_at_their_place() {
    let cases = [
        ("x^2 +", (1, 6)),
        ("x 2", (1, 3)),
        ("λ² − (1", (1, 6)),
        ("(x]", (1, 3)),
        ("x)", (1, 2)),
        ("x = 1 = 2", (1, 7)),
        ("\r\n\r\nx +\r\n 5@", (4, 3)),
        ("1\\\n2*x + $", (2, 7)),
        ("x - sqrt 2", (1, 5)),
    ];
    for (text, position) in cases {
        let error = parse(text, None).unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some(position)), "{text}");
    }
    let long = format!("{0}@ + {0}1", "x + ".repeat(1000));
    let message = parse(&long, None).unwrap_err().to_string();
    let [_, excerpt, caret] = message.lines().collect::<Vec<_>>()[..] else { panic!("{message}") };
    assert_eq!(excerpt.chars().position(|c| c == '@'), caret.find('^'));
    assert!(excerpt.chars().count() < 80);
    assert_refused(ErrorKind::Syntax, None, &[(" \n", "empty")]);
}

#[test]
fn numbers() {
    let cases = [("-10", "-10"), ("2/6", "1/3"), (" 2.5e-3", "1/400"), ("−2^-10", "-1/1024")];
    for (text, expected) in cases {
        assert_eq!(parse_number(text).unwrap().to_string(), expected);
    }
    for text in ["", "x", "pi", "1,5", "1/0", "1 = 2", "inf", "1e99999999999"] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

#[test]
fn every_divisor_is_kept_and_equal_ones_count_once() {
    let denominators = |text| {
        let parsed = parse(text, None).unwrap();
        parsed.denominators.iter().map(|(f, power)| format!("{f:?}^{power} ")).collect::<String>()
    };
    assert_eq!(denominators("1/(1 + 1/x)"), "Integer([0, 1])^0 Integer([1, 1])^1 ");
    assert_eq!(denominators("(1/x)^0 + x"), "Integer([0, 1])^0 ");
    assert_eq!(denominators("1/(x + 1) + 1/(x + 1)^3 + (1 + x)⁻²"), "Integer([1, 1])^3 ");
    assert_reads("1/(x + 1) + 1/(x + 1)^3 + (1 + x)⁻²", None, &[3, 3, 1]);
    assert_reads("legendre(2, 1/x)", None, &[-3, 0, 1]);
    let ambiguous = ["1/2x", "1/x(x + 1)", "1/x^2 (x + 1)"].map(|text| (text, "above or below"));
    assert_refused(aqir_parse::ErrorKind::Ambiguous, None, &ambiguous);
    assert_refused(aqir_parse::ErrorKind::Undefined, None, &[("1/(x - x)", "division by zero")]);
}
