"""A root behaves as Python's own numbers do."""

import copy
import itertools
import math
import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy

import aqir

RELATIONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
TEXTS = ["(x^2 - 2)^3", "3x - 1", "x^2 - pi", "x^2 - 2*sqrt(2)*x + 2", "x^2 - root(t^5 - t - 1, 1)"]


def root_at(value):
    return aqir.roots([-value, 1], order="ascending")[0]


def test_comparisons_and_hashes_are_those_of_the_exact_value():
    values = [
        0,
        1,
        -2,
        0.1,
        Fraction(1, 10),
        Decimal("0.1"),
        10**400,
        Fraction(10**400 + 1, 10**400),
    ]
    for a, b, relation in itertools.product(values, [*values, math.inf, math.nan], RELATIONS):
        expected = relation(Fraction(a), Fraction(b) if isinstance(b, Decimal) else b)
        assert relation(root_at(a), b) is expected
        assert relation(b, root_at(a)) is relation(b, Fraction(a))
    assert all(hash(root_at(value)) == hash(value) for value in values)


def test_an_irrational_root_equals_only_itself():
    root = aqir.roots("x^2 - 2")[1]
    same = [root, aqir.roots("x^4 - 4")[1], aqir.roots("x - sqrt(2)")[0], -aqir.roots("x^2 = 2")[0]]
    assert len(set(same)) == 1 and root == sympy.sqrt(2) and root.fraction() is None
    assert root != math.sqrt(2) == float(root) and root != "sqrt(2)" and root != 1j
    with pytest.raises(TypeError):
        sorted([root, "2"])


def test_rounding_is_that_of_fractions():
    for value in (Fraction(n, d) for n in (-2501, -250, -15, -3, 0, 5, 1500) for d in (1, 2, 7)):
        root = root_at(value)
        for convert in (int, float, bool, round, abs, math.floor, math.ceil, operator.neg):
            assert convert(root) == convert(value)
        assert all(round(root, places) == round(value, places) for places in (-3, -1, 0, 2))
    assert math.floor(aqir.roots("x^2 = 10^60 - 1")[1]) == 10**30 - 1
    with pytest.raises(OverflowError):
        float(root_at(10**400))


def test_formats_are_those_of_floats():
    draw = random.Random(1)
    values = [0.0, 0.5, -2.5, 99999.5, 1e-5, -1e-7, 1234567.875, 1e22, 0.0001, -0.99999]
    choices = [["", "<", "*^", "=", "0=", "0>"], ["", "+", " ", "-"], ["", "#"], ["", "0"]]
    choices += [["", "5", "14"], ["", ",", "_"], ["", ".0", ".1", ".5", ".30"], ["", *"eEfFgG"]]
    for _ in range(3000):
        value, parts = draw.choice(values), [draw.choice(choice) for choice in choices]
        if parts[-1] or parts[-2]:
            assert format(root_at(value), "".join(parts)) == format(value, "".join(parts)), parts
    assert f"{root_at(Fraction(1, 3)):.20%}" == "33." + "3" * 20 + "%"
    with pytest.raises(ValueError):
        format(root_at(1), "d")


def test_digits_are_correctly_rounded():
    root = aqir.roots("x^2 - 2")[1]
    assert f"{root:.25f}" == "1.4142135623730950488016887"
    assert int(Fraction(root.decimal(5001)) * 10**5000) == (math.isqrt(8 * 10**10000) + 1) // 2
    assert repr(aqir.roots("(x^2 - 2)^2")[0]) == "Root(-1.4142135623730950488, multiplicity=2)"


def test_refining_narrows_the_interval():
    (root,) = aqir.refine("x^2 - 2", [(1, Fraction(3, 2))], bits=100)
    for bits in (100, 1000):
        low, high = root.interval
        assert low**2 < 2 < high**2 and high - low <= Fraction(1, 2**bits)
        root.refine(bits=1000)
    with pytest.raises(ValueError, match="no root"):
        aqir.refine("x^2 - 2", [(2, 3)])


def test_counts_first_roots_and_signs():
    assert aqir.count_roots("x^3 - 3x", range=(0, sympy.sqrt(3))) == 2
    assert aqir.first_root("x^3 - x", range=(-0.5, None)) == 0
    assert aqir.first_root("x^2 + 1") is None
    root = aqir.roots("x^2 - 2")[1]
    assert [root.sign_of(text) for text in ("x - 2", "x^4 - 4", "x - 1")] == [-1, 0, 1]
    assert root.sign_of([1, -2], order="ascending") == -1


@pytest.mark.parametrize("text", TEXTS)
def test_pickles_and_copies_keep_the_root(text):
    root = aqir.roots(text, digits=60)[-1]
    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    for twin in [copy.deepcopy(root), *(pickle.loads(pickle.dumps(root, p)) for p in protocols)]:
        low, high = twin.interval
        assert high - low < Fraction(1, 10**59) and twin.multiplicity == root.multiplicity
        assert twin.decimal(100) == root.decimal(100)


def test_a_root_of_a_huge_power_is_copied_and_pickled():
    root = aqir.roots("(1 + x/12)^100000 - 2")[1]
    for twin in (copy.copy(root), copy.deepcopy([root])[0], pickle.loads(pickle.dumps(root))):
        assert twin == root and twin.decimal(60) == root.decimal(60)


def test_the_roots_of_one_polynomial_share_it_in_a_pickle():
    found = aqir.roots("legendre(120, x)")
    for _ in range(2):
        stored = pickle.dumps(found)
        assert len(stored) < len(pickle.dumps(found[0])) + 100 * len(found)
        found = pickle.loads(stored)
    assert found == aqir.roots("legendre(120, x)")


def test_a_long_interval_is_stored_short_and_comes_back_as_narrow():
    # The first short interval that is tried also holds the other root.
    root = aqir.roots("(x - 1)^2 - 2/10^100", bits=100_000)[1]
    assert len(stored := pickle.dumps(root)) < 1000
    low, high = (twin := pickle.loads(stored)).interval
    assert twin == root and high - low <= Fraction(1, 2**100_000)


def test_short_answers_are_right_after_a_long_one():
    root = aqir.roots("x^2 - 2", digits=100_000)[0]
    assert (int(root), math.floor(root), math.ceil(root), round(root)) == (-1, -2, -1, -1)
    assert mpmath.mpf(root) == -mpmath.sqrt(2)
    for end in root.interval:
        assert end.numerator % 2 == 1 and end.denominator.bit_count() == 1


@pytest.mark.parametrize("power", [2, 700, 7000, 70_000])
def test_a_hash_never_changes(power):
    value = Fraction(1, 3**power)
    root = aqir.roots(f"x^2 - (1/3^{power} + pi)*x + pi/3^{power}")[0]
    first = hash(root)
    assert root == value and hash(root) == hash(copy.copy(root)) == first
    assert first == hash(value) or power > 7000


@pytest.mark.parametrize("version", [1, 2])
def test_stored_pickles_open(version):
    stored = pickle.loads((Path(__file__).parent / f"format-{version}.pickle").read_bytes())
    for root, text in zip(stored, TEXTS, strict=True):
        fresh = aqir.roots(text)[-1]
        assert (root.decimal(50), root.multiplicity) == (fresh.decimal(50), fresh.multiplicity)


@pytest.mark.parametrize(
    "text", ["3x - 1", "x - pi", "x^5 - 3x + 1", "x^3 - 3x + sqrt(2)", TEXTS[4]]
)
def test_sympy_gets_the_exact_number(text):
    for root in aqir.roots(text):
        value = sympy.sympify(root)
        assert not value.atoms(sympy.Float)
        assert abs(value.evalf(50) - sympy.Float(str(root.decimal(50)), 50)) < 1e-45


def test_mpmath_gets_its_own_precision():
    for bits in (2, 53, 1000):
        with mpmath.workprec(bits):
            assert mpmath.mpf(aqir.roots("x^2 - 2")[1]) == mpmath.sqrt(2)
            assert mpmath.mpf(aqir.roots("x^3 - x")[1]) == 0
            tie = 2**bits + 1
            assert mpmath.mpf(aqir.roots([-tie, 1, -tie, 1], order="ascending")[0]) == mpmath.mpf(
                tie
            )
