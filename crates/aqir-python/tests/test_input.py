"""Each kind of polynomial gives the roots that SymPy and python-flint find."""

import random
import re
import subprocess
import sys
from contextlib import nullcontext
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
import sympy

import aqir

x, t = sympy.symbols("x t")


def ascending(coefficients, **options):
    return aqir.roots(coefficients, order="ascending", **options)


def random_polynomials(count):
    draw = random.Random(1)
    for _ in range(count):
        f = flint.fmpz_poly([1])
        for _ in range(draw.randint(1, 4)):
            factor = [draw.randint(-20, 20) for _ in range(draw.randint(1, 4))]
            f *= flint.fmpz_poly([*factor, draw.randint(1, 9)]) ** draw.choice([1, 1, 2, 3])
        yield f


def test_roots_agree_with_flint():
    for f in random_polynomials(100):
        theirs = [(z.real, m) for z, m in f.complex_roots() if z.imag == 0]
        theirs.sort(key=lambda pair: pair[0].mid())
        ours = aqir.roots(f, digits=40)
        assert [root.multiplicity for root in ours] == [m for _, m in theirs]
        for root, (ball, _) in zip(ours, theirs, strict=True):
            low, high = (flint.arb(flint.fmpq(*end.as_integer_ratio())) for end in root.interval)
            assert ball.overlaps(low.union(high))


def test_roots_agree_with_sympy():
    for f in random_polynomials(15):
        poly = sympy.Poly([int(a) for a in reversed(f.coeffs())], x)
        ours = [root for root in aqir.roots(poly) for _ in range(root.multiplicity)]
        assert ours == poly.real_roots(radicals=False)
        assert aqir.count_roots(poly, range=(-1, 2)) == poly.count_roots(-1, 2)


@pytest.mark.parametrize(
    "polynomial",
    [
        "2x^2 - 3x + 1",
        np.poly1d([2, -3, 1]),
        np.polynomial.Polynomial([1, -3, 2]),
        sympy.Poly(2 * t**2 - 3 * t + 1),
        sympy.Poly(t**2 - 1.5 * t + 0.5),
        sympy.Eq(2 * x**2 + 1, 3 * x),
        2 * x + 1 / x - 3,
        flint.fmpz_poly([1, -3, 2]),
        flint.fmpq_poly([1, -3, 2], 7),
    ],
    ids=repr,
)
def test_objects_tell_their_own_order(polynomial):
    own = {np.poly1d: "descending", np.polynomial.Polynomial: "ascending"}
    own |= dict.fromkeys([flint.fmpz_poly, flint.fmpq_poly], "ascending")
    for order in (None, "ascending", "descending"):
        is_contradicted = order not in (None, own.get(type(polynomial), order))
        with pytest.warns(match="has its own") if is_contradicted else nullcontext([]) as caught:
            assert aqir.roots(polynomial, order=order) == [0.5, 1]
        assert all(warning.filename == __file__ for warning in caught)


@pytest.mark.parametrize(
    "kind",
    [int, float, Fraction, Decimal, str, np.int8, np.float16, np.float32, np.longdouble]
    + [sympy.Integer, sympy.Float, flint.fmpz, flint.fmpq, mpmath.mpf],
)
def test_each_kind_of_number_is_a_coefficient(kind):
    coefficients = [kind(a) for a in (2, -3, 1)]
    assert aqir.roots(coefficients, order="descending") == [0.5, 1]
    assert ascending(tuple(coefficients), range=(kind(2), None)) == [2]


def test_a_float_is_its_exact_value():
    for tenth in (0.1, np.float32(0.1), np.longdouble("0.1")):
        assert ascending([-tenth, 1])[0].fraction() == Fraction(*tenth.as_integer_ratio())
    for polynomial in (x - 0.1, np.poly1d([1, -0.1]), np.polynomial.Chebyshev([-0.1, 1])):
        assert aqir.roots(polynomial)[0].fraction() == Fraction(0.1)
    assert ascending([Decimal("-0.1"), 1]) == aqir.roots("x - 0.1") == [Fraction(1, 10)]
    assert ascending(np.array([-(2**62) - 1, 1])) == [2**62 + 1]


def test_long_integers_cross_in_both_directions():
    long = 10**5000 + 1
    for polynomial in (
        [-long, 3],
        3 * x - long,
        (3 * x - long) * sympy.sqrt(2),
        [-Fraction(long, 3), 1],
    ):
        assert ascending(polynomial)[0].fraction() == Fraction(long, 3)
    for edge in (2**63, -(2**63) - 1, 2**64, -(2**127), 255 << 64):
        assert ascending([-edge, 1])[0].interval == (edge, edge)


@pytest.mark.parametrize("name", aqir._polynomials.SERIES)
def test_a_series_keeps_its_domain_and_window(name):
    kind = getattr(np.polynomial, name)
    series = kind.fromroots([3, 4.5, 8], domain=[2, 10], window=[-0.5, 2])
    assert [float(root) for root in aqir.roots(series)] == pytest.approx([3, 4.5, 8], abs=1e-9)


def test_algebraic_coefficients_are_exact():
    for a in (sympy.sqrt(2) + sympy.cbrt(3), sympy.CRootOf(t**5 - t - 1, 0), sympy.GoldenRatio):
        (root,) = aqir.roots(sympy.expand((x - a) ** 2))
        assert root.multiplicity == 2 and root == a
    (cube_root,) = aqir.roots("x^3 - 2")
    assert ascending([-cube_root, 0, 1])[1] == aqir.roots("x^6 - 2")[1]


@pytest.mark.parametrize(
    "polynomial, error, words",
    [
        ("x^2 +", ValueError, "column"),
        ("0", ValueError, "zero"),
        ([], ValueError, "zero"),
        ([1, float("nan")], ValueError, "NaN"),
        ([1, Decimal("Infinity")], ValueError, "finite"),
        ([1, 2j], TypeError, "complex"),
        ([1, np.complex64(1j)], TypeError, "complex"),
        ([1, None], TypeError, "NoneType"),
        ([1, (1, 2)], TypeError, "tuple"),
        ([1, x], TypeError, "real number"),
        ([1, mpmath.euler], TypeError, "real number"),
        ([1, flint.arb(2).sqrt()], ValueError, "interval"),
        ({1, 2}, TypeError, "set"),
        (b"x - 1", TypeError, "bytes"),
        (3, TypeError, "int"),
        (np.eye(2), TypeError, "float_roots"),
        (np.ma.array([1.0, 2.0], mask=[True, False]), TypeError, "Masked"),
        (flint.nmod_poly([1, 2], 5), TypeError, "nmod_poly"),
        (x * t, ValueError, "t, x"),
        (x - sympy.I, ValueError, "not supported"),
        (x > 1, ValueError, "not supported"),
        (sympy.sin(x), ValueError, "sin"),
        (sympy.Poly(x - 1, modulus=5), ValueError, "finite field"),
        (x - sympy.CRootOf(t**3 - 2, 1), ValueError, "complex|not real"),
        ([1, Decimal("1e999999999")], aqir.LimitError, "exponent|large"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_input_is_named(polynomial, error, words):
    with pytest.raises(error, match=words):
        ascending(polynomial)


def test_a_list_needs_its_order():
    with pytest.raises(TypeError, match="order="):
        aqir.roots([1, -3, 2])
    with pytest.raises(ValueError, match="order="):
        aqir.roots("[1, -3, 2]")
    assert aqir.roots("[1, -3, 2]", order="descending") == [1, 2]


@pytest.mark.parametrize(
    "options",
    [{"order": "up"}, {"range": (2, 1)}, {"range": 3}, {"range": range(2)}, {"digits": 0}]
    + [{"digits": 1.5}, {"digits": 5, "bits": 5}, {"timeout": -1}, {"max_bits": 0}],
    ids=str,
)
def test_bad_options_are_refused(options):
    with pytest.raises((TypeError, ValueError)):
        aqir.roots("x^2 - 2", **options)


def test_no_other_package_is_imported_or_needed():
    script = """if True:
        import sys
        import aqir
        assert f"{aqir.roots([1, 0, -2], order='descending')[1]:.3f}" == "1.414"
        assert not {"numpy", "sympy", "mpmath", "flint"} & set(sys.modules)
        sys.modules["numpy"] = None
        try:
            aqir.float_roots([1.0, 2.0], order="ascending")
        except ImportError as error:
            print(error)
    """
    assert "needs NumPy" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_the_description_has_no_link_that_a_package_index_would_break():
    page = (Path(__file__).parents[3] / "docs" / "python.md").read_text()
    assert not re.findall(r"\]\((?!https://|#)[^)]*\.\w+[^)]*\)", re.sub("(?s)```.*?```", "", page))
