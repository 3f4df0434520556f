//! Lists of coefficients: in brackets, in wrappers, and as spreadsheets save them.

mod common;

use aqir_parse::ErrorKind;
use common::{DOWN, UP, assert_reads, assert_refused, assert_warns, read};

#[test]
fn bare_lists_need_an_order() {
    let texts = [
        "array([ 1.,  0., -2.])",
        "np.array([1, 0, -2], dtype=float32)",
        "[1, 0, -2]",
        "%2 = [1, 0, -2]~",
        "coefficients = (1, 0, -2,)",
        "{1, 0, -2}",
        "[ 1.  0.\n -2.]",
        "[1; 0; -2]",
        "[np.float64(1.0), np.int64(0), np.float64(-2.0)]",
        "[Fraction(1, 3), mpf('0.0'), '-2/3']",
        "[1.0 E0, 0.E-38, -sqrt(4)]",
        "1 0 -2",
        "1 +0 -2",
        "1,0,-2",
        "1, 0, -2",
        "1;0;-2;;",
        "\t1\t0\t-2",
        "\"1\",\"0\",\"-2\"",
        "1\n0\n-2",
        "1,\r\n0,\r\n\r\n-2,\r\n,\r\n",
        "c\n1\n0\n-2",
        "# saved by numpy\n1.0e+00\n0.0e+00\n-2.0e+00",
        "Report for May\n\n\"Coefficient (a)\"\n1\n0\n−2",
        "sep=;\na;b;c\n1;0;-2",
        "coefficients,1,0,-2",
        "name,p1,p2,p3\nfirst,1,0,-2",
    ];
    for text in texts {
        assert_refused(ErrorKind::NeedsOrder, None, &[(text, "`Order::Ascending`")]);
        assert_reads(text, DOWN, &[-2, 0, 1]);
        assert_reads(text, UP, &[1, 0, -2]);
    }
    assert_reads("x\n0\n1\n-2", UP, &[0, 1, -2]);
    assert_reads("x^2,x,1\n1,0,-2", DOWN, &[-2, 0, 1]);
    assert_reads("[0, 0, 1, -2]", DOWN, &[-2, 1]);
    assert_reads("[0, 0]", DOWN, &[]);
    assert_eq!(read("pi\n0\n-2", DOWN), read("pi*x^2 - 2", None));
}

#[test]
fn a_label_swallows_no_coefficient() {
    for text in
        ["p = [1 -3 -4]", "p = 1 -3 -4", "p << 1, -3, -4;", "p = 1\n-3\n-4", "[1] 1 -3\n[3] -4"]
    {
        assert_reads(text, DOWN, &[-4, -3, 1]);
        assert_refused(ErrorKind::NeedsOrder, None, &[(text, "order")]);
    }
    assert_eq!(read("p = [2 -pi -1]", DOWN), read("2x^2 - pi*x - 1", None));
    assert_eq!(read("2 pi -1", DOWN), read("2x^2 + pi*x - 1", None));
    assert_eq!(read("x = 2 pi -1", None), read("x - (2*pi - 1)", None));
    assert_reads("x^2\n+ 3\n- 4", DOWN, &[-1, 0, 1]);
    assert_reads("x = 1 -\n2 -3", None, &[4, 1]);
    assert_reads("Power series\n1,-3", DOWN, &[-3, 1]);
    assert_reads("Column 1\n1\n-3", DOWN, &[-3, 1]);
    assert_reads("p = 1 - 3 - 4", DOWN, &[6, 1]);
}

#[test]
fn titles_tell_the_powers() {
    assert_reads("x⁴,x²,1\n1,-3,2", None, &[2, 0, -3, 0, 1]);
    assert_reads("x,1\n2,-3", None, &[-3, 2]);
    assert_reads("x,const,x^2\n-3,2,1", None, &[2, -3, 1]);
    assert_reads("slope,intercept\n2,-3", None, &[-3, 2]);
    assert_reads("power,coefficient,note\n2.0,1,only", UP, &[0, 0, 1]);
    assert_reads("term,value\nx^2,1\nx,-3\n1,2", None, &[2, -3, 1]);
    assert_reads("name,polynomial\nsquare,x^2", None, &[0, 0, 1]);
    assert_reads("id,polynomial\n7,x^2-2", None, &[-2, 0, 1]);
    assert_reads(",0,1,2\n0,1,-3,2", DOWN, &[2, -3, 1]);
}

#[test]
fn wrappers_tell_their_order() {
    let texts = [
        "poly1d([ 1.,  0., -2.])",
        "Polynomial([-2.,  0.,  1.], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')",
        "np.polynomial.Polynomial([-2, 0, 1], [0, 5], [0., 5.])",
        "Chebyshev([-3, 0, 1])",
        "fmpz_poly([-2, 0, 1])",
        "fmpq_poly([-2, 0, 1], 3)",
        "Pol([1, 0, -2])",
        "Polrev ([-2, 0, 1])",
        "Polrev([-2, 0, 1], 't)",
        "Poly([1, 0, -2], x)",
    ];
    for text in texts {
        for order in [None, UP, DOWN] {
            assert_reads(text, order, &[-2, 0, 1]);
        }
    }
    assert_warns(texts[0], UP, "ignored");
}

#[test]
fn flint_lists() {
    assert_reads("3  -2 0 1", None, &[-2, 0, 1]);
    assert_reads("3  1/3 0 -2\n", None, &[1, 0, -6]);
    assert_reads("0", None, &[]);
    assert_reads("4  -2 0 1", DOWN, &[1, 0, -2, 4]);
    assert_refused(ErrorKind::NeedsOrder, None, &[("4  -2 0 1", "FLINT"), ("3 -2 0 1", "order")]);
    assert_refused(ErrorKind::Ambiguous, DOWN, &[("3  -2 0 1", "FLINT")]);
    assert_refused(ErrorKind::Unsupported, None, &[("3 7  5 0 1", "finite field")]);
}

#[test]
fn two_readings_are_refused_with_the_cause() {
    let cases = [
        ("1,5;2,5", "decimal comma"),
        ("1,5\t2,5", "decimal comma"),
        ("1,5 2,5", "decimal comma"),
        ("1,5\n2,5", "decimal comma"),
        ("c\n1\n2,5\n3", "decimal comma"),
        ("\"1,5\",\"2\"", "decimal comma"),
        ("[1,5, 2,5]", "decimal comma"),
        ("a,b\n1,5,2", "decimal comma"),
        ("1,000,-2", "thousands"),
        ("1 000 -2", "thousands"),
        ("1\u{202f}234 -2", "thousands"),
        ("1 234\n2", "thousands"),
        ("[1 -2, 3]", "several numbers"),
        ("1,,2", "empty"),
        ("[1. 2. ... 9.]", "left out"),
        ("array([1, 2, ..., 9], shape=(2000,))", "left out"),
        ("[1.0 2.0 E-30]", "exponent"),
        ("1\n(2)\n3", "negative"),
        ("1\n2024-01-02\n3", "date"),
        ("1,x,x^2\n1,-3,2", "contradicts"),
        ("a4,a2,a0\n1,-3,2", "consecutive"),
        ("c\nn/a\n0\n-2", "`n/a` is a missing value"),
        ("1,n/a,2", "`n/a` is a missing value"),
        ("1 NA 2", "`NA` is a missing value"),
        ("[1, None, 2]", "`None` is a missing value"),
        ("#N/A\n1\n2", "missing value"),
        ("weight,c2,c1,c0\n7,1,-3,2", "column `weight`"),
        ("n,coefficient\n2,1", "column `n`"),
        ("p = 1 (leading)\n-3\n2", "heading or a coefficient"),
        ("c0,c1\n1,2", "contradicts"),
        ("power,value\n2,\n1,", "no coefficients"),
        ("k,a,b,c\n7,1,-3,2", "column `k`"),
        ("x^2,x,y\n1,-3,2", "column `y`"),
        ("x^2,x,x\n1,-3,2", "twice"),
        ("power,value\n0,2\n1,-3\n2,1", "contradicts"),
        ("power,value\n1,2,5\n0,3", "decimal comma"),
        ("Coefficients 1, -3, 2", "heading or a coefficient"),
        ("w = 1\n-3\n2", "heading or a coefficient"),
        ("id: 1.5\n-3\n2", "heading or a coefficient"),
        ("id: 7 p: 1\n-3\n2", "heading or a coefficient"),
        ("w = 1 id: 7\n-3\n2", "heading or a coefficient"),
        ("Degree: 5\n1\n-3\n2", "heading or a coefficient"),
        ("roots = [1, 2]", "may name roots"),
        ("x - [1 -3 -4]", "a list or a sum"),
        ("[[1 -3]\n [2 -4]]", "several numbers"),
        ("p = 1 -3 - 4", "several coefficients"),
        ("1.0e+05 *\n 0.0000 -0.0012 1.5000", "rounded away"),
        ("1.0e+05 *\n 0.1 -0.2\n 0.3 0.4", "matrix"),
        ("c\nabout 1\n0\n-2", "heading or a coefficient"),
        ("a,b,c\nlarge,0,-2", "differ in length"),
        ("coefficient\n", "lone word"),
        ("2 pi - 1", "several coefficients"),
    ];
    assert_refused(ErrorKind::Ambiguous, DOWN, &cases);
}

#[test]
fn other_lists_are_refused_by_name() {
    let cases = [
        ("[1.+0.j 2.+1.j]", "complex"),
        ("[1, 2 + I]", "complex"),
        ("[np.complex128(1+0j), 2]", "complex"),
        ("nmod_poly([1, 2], 7)", "finite field"),
        ("poly1d([1, 2], True)", "argument"),
        ("k;value\n2;1\n0;-2", "rows and columns"),
    ];
    assert_refused(ErrorKind::Unsupported, DOWN, &cases);
    let cases = [("1\n2\nabc\n4", "abc"), ("Columns 1 through 3\n1 2", "fill"), ("1\n5%\n2", "%")];
    assert_refused(ErrorKind::Syntax, DOWN, &cases);
    assert_refused(ErrorKind::Undefined, DOWN, &[("NaN\n1\n2", "finite")]);
}

#[test]
fn what_is_skipped_or_rounded_is_reported() {
    assert_warns("c\n1\n2", UP, "heading");
    assert_warns("1\n\n2", UP, "blank");
    assert_warns("c\n\n1\n2", UP, "blank");
    assert_warns(",1,2", UP, "empty cells");
    assert_warns("[ 1.         -1.41421356]", UP, "8 decimals");
    assert_eq!(read("1\r\n2\r\n\r\n", UP).warnings, [""; 0]);
}

#[test]
fn the_index_of_a_printed_row_is_no_coefficient() {
    for text in ["   a  b  c\n0  1 -3  2", "   mass  drag  load\n0     1    -3     2"] {
        assert_reads(text, DOWN, &[2, -3, 1]);
        assert_reads(text, UP, &[1, -3, 2]);
        assert_refused(ErrorKind::Ambiguous, UP, &[(&text.replace('0', "7"), "index")]);
    }
    assert_reads("My  polynomial\n1 -3 2", UP, &[1, -3, 2]);
    assert_reads("   id  a  b  c\n0   7  1 -3  2", UP, &[1, -3, 2]);
    assert_reads("   x^2  x  1\n0    1 -3  2", None, &[2, -3, 1]);
    assert_reads("a b c\n0 1 -3 2", DOWN, &[2, -3, 1]);
    assert_reads("My best fit\n0 1 -3 2", UP, &[0, 1, -3, 2]);
    assert_refused(ErrorKind::Ambiguous, UP, &[("a b c\n0 1 -3 2", "index")]);
    assert_refused(ErrorKind::Ambiguous, DOWN, &[("a,b,c\n0,1,-3,2", "decimal comma")]);
}

#[test]
fn printed_arrays_are_whole_or_refused() {
    // Without its first line, this row would be FLINT's.
    assert_reads("1×4 Matrix{Int64}:\n 3  -2  0  1", UP, &[3, -2, 0, 1]);
    assert_refused(ErrorKind::Ambiguous, UP, &[("2×2 Matrix{Int64}:\n 1  2\n 3  4", "matrix")]);
    assert_refused(ErrorKind::Syntax, UP, &[("1×90 Matrix{Int64}:\n 1  2  …  4", "paste them")]);
    assert_warns("tensor([ 1.0000, -1.4142])", UP, "4 decimals");
}
