//! Text from NumPy, SciPy and SymPy means what it means there, or is refused.

mod common;

use aqir_parse::ErrorKind::{Ambiguous, Unsupported};
use common::{UP, assert_reads, assert_refused, assert_warns, monic, read};

#[test]
fn a_call_is_not_taken_for_a_product() {
    let cases = [
        ("scipy.special.legendre(2)(x)", "3x^2 - 1"),
        ("x - special.legendre(2)(0.5)", "x + 1/8"),
        ("scipy.special.chebyt(2)(t + 1) - 1", "2(x + 1)^2 - 2"),
        ("sqrt(4)(x + 1)", "x + 1"),
        ("Rational(1, 2)(x)", "x"),
        ("legendre(2, x)(x + 1)", "(3x^2 - 1)(x + 1)"),
        ("pollegendre(2)(x + 1)", "(3x^2 - 1)(x + 1)"),
        ("LegendreP[2, x] (3)", "3x^2 - 1"),
        ("legendre(2)*(x - 1)(x + 1)", "(3x^2 - 1)(x^2 - 1)"),
    ];
    for (text, plain) in cases {
        assert_eq!(monic(&read(text, None)), monic(&read(plain, None)), "{text}");
    }
    let texts = [
        "x - legendre(2)(0.5)",
        "chebyt(3)(x)",
        "hermite(2) (x + 1)",
        "(legendre(2) - laguerre(3))(x - 1)",
        "x - special.legendre(2)[0]",
        "x - legendre_P(2, x)(-0.5)",
        "pollegendre(2)(x)",
    ];
    assert_refused(Ambiguous, None, &texts.map(|text| (text, "evaluated")));
    let texts =
        ["np.poly1d([1, 0, -2])(x)", "x - Polynomial([1, 2])(2)", "Chebyshev([0, 1]).deriv()"];
    assert_refused(Unsupported, None, &texts.map(|text| (text, "cannot be called")));
}

#[test]
fn no_argument_that_changes_the_polynomial_is_skipped() {
    for domain in [
        "'ZZ'",
        "sympy.QQ",
        "'RR'",
        "'EX'",
        "'QQ_I'",
        "'QQ<sqrt(2)>'",
        "'ZZ[pi]'",
        "'ZZ(pi)'",
        "QQ.algebraic_field(sqrt(2))",
        "RealField(100)",
    ] {
        assert_reads(&format!("Poly(x**2 - 2, x, domain={domain})"), None, &[-2, 0, 1]);
    }
    assert_reads("np.array([1., 2.], dtype=np.int8)", UP, &[1, 2]);
    assert_reads("np.array([0.5, 1], dtype=np.dtype('<f8'))", UP, &[1, 2]);
    assert_reads("Polynomial([0.5, 2.], dtype=float32)", None, &[1, 4]);
    let cases = [
        ("Poly(x**2 - 2, x, domain=sympy.GF(7))", "finite field"),
        ("Poly(x**2 - 2, x, domain=sp.FF(7))", "finite field"),
        ("Poly(x**2 - 2, x, domain=FiniteField(p))", "finite field"),
        ("Poly(x**2 - 2, x, domain='GF(7)[y]')", "finite field"),
        ("Poly([1, 0, -2], x, GF(7))", "finite field"),
        ("solve(Poly(x**2 - 2, x, modulus=7))", "finite field"),
        ("Poly(x**2 - 2, x, domain=K)", "`K`"),
        ("Poly(x**2 - pi, x, domain='RR')", "round"),
        ("Poly(y**2 - 2, x)", "several variables"),
        ("solve(Poly(y**2 - 2, y), x)", "several variables"),
        ("solve(Poly(y**2 - 2), x)", "several variables"),
        ("np.array([1.5, 2], dtype=int)", "would change"),
        ("np.array([-1, 2], dtype='uint8')", "would change"),
        ("torch.tensor([128, 2], dtype=torch.int8)", "would change"),
        ("Polynomial([1.5, 2], dtype=int)", "would change"),
        ("[int(1.5), 2]", "would change"),
        ("np.array([3, 2], dtype=bool)", "argument"),
    ];
    assert_refused(Unsupported, UP, &cases);
}

#[test]
fn what_numpy_printed_is_read_with_a_warning() {
    let cases = [
        ("0.1 + 1.0·x", "x + 0.1"),
        ("-2.0 + 0.0·t + 1.0·t²", "x^2 - 2"),
        ("0.25 - (2.0e-09)·x +\n(1.0e+10)·x²", "1/4 - 2e-9x + 1e10x^2"),
        ("1.0e-12 - (2.0e-09) x + 3.0 x**2 -\n1.5 x**3", "1e-12 - 2e-9x + 3x^2 - 1.5x^3"),
        ("1.0 + 2.0·(-1.0 + 0.5x) + 1.0·(-1.0 + 0.5x)²", "x^2"),
        ("1.0 + 2.0 (-1.0 + 0.5x) + 1.0 (-1.0 + 0.5x)**2", "x^2"),
        ("0.5 + 1.0 T_1(x) + 2.0 T_2(x)", "4x^2 + x - 1.5"),
        ("Polynomial([0.1, 1. ], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')", "x + 0.1"),
        ("HermiteE([1., 2.], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')", "2x + 1"),
        ("poly1d([0.1234568, 2.       ])", "0.1234568x + 2"),
        (" \n0.3333 x + 2", "0.3333x + 2"),
        ("   3\n1 x - 2", "x^3 - 2"),
        ("        2\n0.3333 x + 2 x + 1e-09", "0.3333x^2 + 2x + 1e-9"),
        ("    12     7\n-1 x  + 2 x \n       2\n - 3 x + 4 x", "-x^12 + 2x^7 - 3x^2 + 4x"),
    ];
    for (text, plain) in cases {
        assert_eq!(monic(&read(text, None)), monic(&read(plain, None)), "{text}");
        assert_warns(text, None, "rounded");
    }
    for text in [
        "0.1 + 1.0*x",
        "1.5 + 2.0 x^2",
        "1 + 2·x",
        "Polynomial([0.1, 1])",
        "np.poly1d([0.1, 1])",
        "poly1d([1, 2])",
    ] {
        assert_eq!(read(text, None).warnings, [""; 0], "{text}");
    }
    let texts = ["2 3\n1 x + 2 x", "4\n1 x + 2 x + 3 x", "3 2\n1 x + 2"];
    assert_refused(Ambiguous, None, &texts.map(|text| (text, "poly1d")));
}
