//! Other tools' notation: what has one meaning is read, and what has two is refused.

mod common;

use aqir_parse::{ErrorKind, parse, parse_number};
use common::{DOWN, assert_reads, assert_refused, read};

#[test]
fn each_notation_equals_its_plain_form() {
    let cases = [
        (r"\frac12x^2\frac{x}{3} - \frac{\frac{1}{2}}{4}", "x^3/6 - 1/8"),
        (r"x^{10} - \sqrt2\,\pi x = 2\times 10^{-3}.", "x^10 - sqrt(2)*pi*x - 2e-3"),
        (
            r"\lambda_{1}\cdot\left(\lambda_1 - \sqrt[3]{2}\right) - \ln{3}",
            "x(x - 2^(1/3)) - log(3)",
        ),
        (r"\omega - 2\frac{\pi}{3} + \mathrm{e}", "x - 2*pi/3 + e"),
        (r"\begin{align*} \varphi^2 &= 2\left(\frac{1}{3}\right) \end{align*}", "x^2 - 2/3"),
        ("solve(x**2 + Rational(-1, 2), x)", "x^2 - 1/2"),
        ("y = -x2 + 2E+03", "-x^2 + 2000"),
        ("y = 2x + 3", "2x + 3"),
        ("y = 0.5x² - 3 R² = 1", "0.5x^2 - 3"),
        ("x_{1}^{2} - 3 x_{1} + 2", "x^2 - 3x + 2"),
        ("x_{12}^2 - 4", "x^2 - 4"),
        ("x.^2./4 - 2.^3", "x^2/4 - 8"),
        ("(%i1) p: %e*x - %pi$", "e*x - pi"),
        ("NSolve[{t^2 == 2}, {t}]", "x^2 - 2"),
        ("x -> x^2 - 1//2", "x^2 - 1/2"),
        ("x - 2^3! + -0! - (1 + 2)!", "x - 71"),
        ("2d-3", "2x - 3"),
        ("2d1^2 - 3", "2x^2 - 3"),
        ("c(c + 1)", "x(x + 1)"),
    ];
    for (text, plain) in cases {
        assert_eq!(read(text, None).factors, read(plain, None).factors, "{text}");
    }
    let pieces = "p =\n Columns 1 and 2:\n  1  0\n Column 3:\n -2";
    assert_reads(pieces, DOWN, &[-2, 0, 1]);
}

#[test]
fn numbers_are_exact() {
    let cases = [
        ("0x1.999999999999ap-4", "3602879701896397/36028797018963968"),
        ("-0X.8P+3", "-4"),
        ("1.5D-3", "3/2000"),
        ("25!", "15511210043330985984000000"),
        ("1000!/999!", "1000"),
    ];
    for (text, expected) in cases {
        assert_eq!(parse_number(text).unwrap().to_string(), expected);
    }
}

#[test]
fn what_has_two_meanings_is_refused() {
    let cases = [
        (r"2\frac{1}{2}x - 1", "mixed number"),
        (r"$x^10 - 2$", "first digit"),
        (r"\pi x - 1\,000", "thousands"),
        (r"x \pm 1", "interval"),
        (r"x - 3{\frac{1}{2}}", "mixed number"),
        (r"x - 1/2\pi", "below the line"),
        (r"$x - 1{,}5$", "decimal comma"),
        ("y = 2x-0.5\nR² = 0.9", "negative power"),
        ("y = 100e-2x\nR² = 0.9", "exponential"),
        ("x - 6.67430(15)e-11", "uncertainty"),
        ("x = 0.(3)", "repeating"),
        ("x2 - 2", "lost its `^`"),
        ("y = 0,5x2 - 2", "decimal comma"),
        ("7//2*x**2 - 1", "Python"),
        ("x//2 - 1", "Python"),
        ("x - 3/1//2", "Python"),
        ("1.5d^2 + 2.5d-3", "Fortran"),
        ("y = 2.5d+3", "Fortran"),
        ("x^2/2!x", "below the line"),
        ("roots(2*[1 -3 -4])", "a list or a sum"),
    ];
    assert_refused(ErrorKind::Ambiguous, None, &cases);
    let cases = [
        ("y = 3x2 + 2x1 + 5", "several variables"),
        ("y = 2x + 3x2", "several variables"),
        ("@(x) y - 1 + x", "several variables"),
        ("Solve[x^2 == 2, y]", "several variables"),
        ("solveset(x**2 - 2, x, domain=S.Integers)", "argument"),
        ("fsolve(x^2 - 2, x = 0..2)", "argument"),
        ("=-A1^2 + 2", "spreadsheet"),
        (r"\int x", "LaTeX"),
        ("x - 5!!", "double"),
        ("x != 2", "inequalities"),
        ("x! - 6", "function of the variable"),
        ("x - %i", "complex"),
    ];
    assert_refused(ErrorKind::Unsupported, None, &cases);
    assert_refused(
        ErrorKind::Undefined,
        None,
        &[("x - 1.5!", "factorial"), ("(-1)!", "factorial")],
    );
    assert_refused(ErrorKind::Syntax, None, &[("roots(p)", "itself"), (r"\frac{1}{2", "brace")]);
    let cases =
        [("(10^9)!", "factorial"), ("(10^400)!", "factorial"), ("0x1p99999999999", "power")];
    assert_refused(ErrorKind::TooLarge, None, &cases);
}

#[test]
fn errors_point_into_the_text_as_it_was_typed() {
    let cases = [
        (r"$\frac{1}{2}x + \sqrt{3 + @}$", (1, 27)),
        (r"x - \frac{1}{0}", (1, 12)),
        ("y = 2x3 + 4x2 + 1,5", (1, 18)),
        ("Eq(x,\n  2 + *3)", (2, 7)),
    ];
    for (text, position) in cases {
        assert_eq!(parse(text, None).unwrap_err().position(), Some(position), "{text}");
    }
}

#[test]
fn an_index_is_not_taken_for_a_factor() {
    let texts = ["x(1)^2 - 2", "@(x) x( 1 ).^2 - 2", "x^2 - x(1)", r"x\left(1\right)^2 - 2"];
    assert_refused(ErrorKind::Ambiguous, None, &texts.map(|text| (text, "`x*(1)`, or a plain")));
    for text in ["x*(2) - 6", "x (2) - 6", "x(1 + 1) - 6", "x(-2) + 6", "2x - 2(3)", "x(0.5) - 1.5"]
    {
        assert_reads(text, None, &[-3, 1]);
    }
    assert_reads("x(x+1)", None, &[0, 1, 1]);
    assert_reads("x - Root[#(2) - 6 &, 1]", None, &[-3, 1]);
    assert_eq!(read("x - pi(2)", None), read("x - 2*pi", None));
    let mut scope = aqir_parse::Scope::default();
    scope.set("a", parse_number("3").unwrap().into()).unwrap();
    scope.enter(|| assert_refused(ErrorKind::Ambiguous, None, &[("x - a(2)", "`a*(2)`")]));
}

#[test]
fn a_refused_call_names_its_cause() {
    let cases = [
        ("x - log(8,2)", "log(8)/log(2)"),
        ("x - Log[2,8]", "`Log` takes one argument"),
        ("x - sqrt(1,5)", "decimal comma"),
    ];
    assert_refused(ErrorKind::Ambiguous, None, &cases);
    let cases = [
        ("x - math.log(8, 2)", "log(8)/log(2)"),
        ("x - atan(pi,2)", "`atan` takes one argument"),
        ("Solve[x^2 == 2, x, Integers]", "domain"),
        ("Solve[x^2 == 2, PositiveReals]", "domain"),
        ("solveset(x**2 - 2, x, S.Complexes)", "domain"),
        ("NSolve[x^2 == 2, x, WorkingPrecision -> 30]", "the argument"),
        ("Solve[x^2 == 2, {x, y}]", "several variables"),
    ];
    assert_refused(ErrorKind::Unsupported, None, &cases);
    let texts = [
        "root (t^3 - 2, 1)",
        "x - root (t^3 - 2, 1)",
        "[1, root (t^3 - 2, 1)]",
        "Root [#^3 - 2 &, 1]",
        "CRootOf (x**3 - 2, 0)",
    ];
    assert_refused(ErrorKind::Syntax, None, &texts.map(|text| (text, "no space")));
    assert_reads("legendre (2, x)", None, &[-1, 0, 3]);
    assert_reads("root (approx)\n1\n-2", DOWN, &[-2, 1]);
}
