"""An object means what it means in its own library, or is refused."""

import array
import collections
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.special
import sympy
from numpy.testing import assert_array_equal

import aqir

x, y = sympy.symbols("x y")
LONG = 2**53 + 1


def ascending(coefficients, **options):
    return aqir.roots(coefficients, order="ascending", **options)


def rows(coefficients, order="ascending", **options):
    return aqir.float_roots(coefficients, order=order, **options)


class Doubled(np.polynomial.Polynomial):
    _val = staticmethod(lambda x, c: np.polynomial.polynomial.polyval(2 * x, c))


class Modular(np.ndarray):
    def __array_ufunc__(self, *arguments, **options):
        return NotImplemented


@pytest.mark.parametrize(
    "polynomial, words",
    [
        (scipy.special.legendre(50), r"legendre\(50, x\)"),
        (scipy.special.hermite(3), "rounds"),
        (Doubled([-1, 1]), "its own way"),
        (sympy.Poly(y**2 - 2, x), "in x hold y"),
        (sympy.Poly(1 / x - 2), "polynomial in 1/x"),
        (sympy.Poly(sympy.pi**2 - 2), "polynomial in pi"),
        (sympy.Poly(x - 1, x, domain=sympy.GF(7)[y]), "finite field"),
        (x - sympy.cbrt(-2), "not real"),
        (x - sympy.cbrt(1 - sympy.sqrt(2)), "not real"),
        (x - sympy.Function("exp")(2), "not supported"),
        (sympy.Symbol("a", commutative=False) - 1, "commutative"),
        (sympy.Symbol("a", polar=True) - 1, "polar"),
        (sympy.Matrix([[1, 2], [3, 4]]), "Matrix"),
        (mpmath.matrix([[1, 2], [3, 4]]), "one dimension"),
        (flint.fmpz_mat([[1, 2], [3, 4]]), "one dimension"),
        ([1, mpmath.mp.eps], "real number"),
        ([1, mpmath.iv.mpf([1, 2])], "real number"),
        ([1, mpmath.mpc(1, 1)], "complex"),
        ([1, flint.acb(1, 1)], "complex"),
        ([1, flint.nmod(1, 7)], "real number"),
        ([1, np.timedelta64(1)], "real number"),
        ([1, np.ones(()).view(Modular)], "real number"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_would_change_its_meaning_is_refused(polynomial, words):
    with pytest.raises((TypeError, ValueError), match=words):
        ascending(polynomial)


@pytest.mark.parametrize("name", ["pi", "e", "phi", "ln2", "ln10", "degree"])
def test_a_constant_of_mpmath_is_not_rounded(name):
    (root,) = ascending([getattr(mpmath, name), -1])
    with mpmath.workprec(300):
        assert abs(mpmath.mpf(root) - getattr(mpmath, name)) < 2**-290


HALVES = [Fraction(1, 2), Decimal("0.5"), sympy.Rational(1, 2), sympy.Float(0.5), 0.5 + 0j]
HALVES += [flint.fmpq(1, 2), flint.arb(0.5), flint.arf(0.5), flint.acb(0.5), np.array(0.5)]
HALVES += [mpmath.mpf(0.5), mpmath.mpc(0.5), gmpy2.mpq(1, 2), gmpy2.mpfr(0.5), gmpy2.mpc(0.5)]
HALVES += [np.complex64(0.5), np.longdouble(0.5), aqir.roots("2x - 1")[0]]
ZEROS = [gmpy2.mpfr(0), gmpy2.mpz(0), mpmath.mpf(0), sympy.Float(0), flint.arb(0), np.False_]
ZEROS += [Decimal("0e999999999"), flint.fmpz(0)]


@pytest.mark.parametrize("value, expected", [(a, 0.5) for a in HALVES] + [(a, 0) for a in ZEROS])
def test_exact_numbers_of_every_kind_are_accepted(value, expected):
    assert ascending([value, -1], range=(value, value)) == [expected]
    assert_array_equal(rows([[value, -1.0]], range=(value, 1)), [[expected]])
    assert aqir.roots(f"x = {expected}")[0] == value


@pytest.mark.parametrize("kind", [mpmath.mpf, gmpy2.mpfr, sympy.Float, flint.arb])
def test_floats_of_any_size_are_exact(kind):
    for exponent in (-5000, 5000):
        tiny = kind(-3) * kind(2) ** exponent
        assert ascending([tiny, 1]) == [3 * Fraction(2) ** exponent]
        with pytest.raises(ValueError, match="exactly a float64"):
            rows([tiny, 1])
    with pytest.raises(ValueError, match="finite"):
        ascending([kind("inf"), 1])


@pytest.mark.parametrize(
    "facts, kept",
    [
        ({"real": True}, [-2, "-sqrt(2)", 0, "1/2", "sqrt(2)", 2, 9]),
        ({"positive": True}, ["1/2", "sqrt(2)", 2, 9]),
        ({"nonpositive": True}, [-2, "-sqrt(2)", 0]),
        ({"positive": False, "zero": False}, [-2, "-sqrt(2)"]),
        ({"integer": True}, [-2, 0, 2, 9]),
        ({"rational": True, "integer": False}, ["1/2"]),
        ({"irrational": True}, ["-sqrt(2)", "sqrt(2)"]),
        ({"odd": True}, [9]),
        ({"prime": True}, [2]),
        ({"real": False}, []),
        ({"transcendental": True}, []),
    ],
    ids=str,
)
def test_the_assumptions_of_a_symbol_are_honoured(facts, kept):
    p, kept = sympy.Symbol("p", **facts), list(map(sympy.sympify, kept))
    f = sympy.expand(x * (x**2 - 4) * (x**2 - 2) * (2 * x - 1) * (x - 9)).subs(x, p)
    for polynomial in (f, sympy.Poly(f, p), sympy.Eq(f, 0, evaluate=False)):
        assert aqir.roots(polynomial) == kept
        assert aqir.count_roots(polynomial) == len(kept)
        assert aqir.first_root(polynomial) == (kept[0] if kept else None)


def test_assumptions_reach_intervals_signs_and_errors():
    p, n = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
    with pytest.raises(ValueError, match="rule out"):
        aqir.refine(p**2 - 4, [(-3, 0)])
    with pytest.raises(ValueError, match="rule out"):
        aqir.roots("x + 1")[0].sign_of(p - 1)
    assert aqir.roots((n - 3) * (n**2 - sympy.pi)) == [3]
    with pytest.raises(aqir.UndecidedError) as caught:
        aqir.roots(sympy.expand((p - sympy.pi) ** 2) * (p**2 - 1), max_bits=2000)
    assert caught.value.certified_roots == [1]


def test_masks_and_missing_values_become_nan():
    masked, whole = np.ma.array([-4.0, 1.0], mask=[1, 0]), [-4, 1]
    table = pd.DataFrame({"a": pd.array([None, -4], "Int64"), "b": [1.0, 1.0]})
    for given in ([masked, whole], (list(masked), whole), table, [table.iloc[0], table.iloc[1]]):
        assert_array_equal(rows(given, on_error="nan"), [[np.nan], [4]])
        with pytest.raises(ValueError, match="^row 0"):
            rows(given)


@pytest.mark.parametrize(
    "coefficients",
    [
        pd.DataFrame({"a": [LONG], "b": [1.0]}),
        pd.DataFrame({"a": pd.array([LONG, None], "Int64"), "b": [1, 1]}),
        pd.Series([LONG, None], dtype="Int64"),
        pd.Series([LONG, None], dtype="Int64").astype("category"),
        [np.array([LONG, 1]), np.array([1.0, 1.0])],
        collections.deque([LONG, 1.0]),
        array.array("q", [LONG, 1]),
        [flint.arb("-2 +/- 1"), 1],
        [mpmath.pi, 1],
        [sympy.sqrt(2), 1],
        [Decimal("0.1"), 1],
        [scipy.special.legendre(2)],
        [np.polynomial.Chebyshev([1, 2])],
        [flint.nmod_poly([1, 2], 5)],
        np.ones(2).view(Modular),
        np.array([1, 2], "m8[s]"),
        {1.0, 2.0},
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_row_is_never_rounded_or_misread(coefficients):
    with pytest.raises((TypeError, ValueError)):
        rows(coefficients, on_error="nan")


def test_arrays_of_other_libraries_keep_their_numbers():
    table = pd.DataFrame({"a": [-(2**60), -6], "b": [1.0, 2.0]})
    for given in (table, table.to_numpy(complex), sympy.Matrix(table), table.astype("Int64")):
        assert_array_equal(rows(given), [[2**60], [3]])


def test_polynomials_in_a_list_keep_their_own_order():
    for polynomial, own, other in [
        (np.poly1d([1, -4]), "descending", "ascending"),
        (flint.fmpz_poly([-4, 1]), "ascending", "descending"),
    ]:
        assert_array_equal(rows([polynomial], own), [[4]])
        with pytest.warns(match="has its own"):
            assert_array_equal(rows([polynomial], other), [[4]])
