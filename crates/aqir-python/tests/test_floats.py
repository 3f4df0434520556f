"""`float_roots` lays the exact solver's answers out in arrays."""

import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import aqir
from aqir import _floats, _polynomials

NAN = np.nan


def descending(coefficients, **options):
    return aqir.float_roots(coefficients, order="descending", **options)


def exactly(row, order, ends, level=0):
    row = [Fraction(float(a)) for a in row]
    row[0 if order == "ascending" else -1] -= Fraction(float(level))
    found = aqir.roots(row, order=order, range=ends)
    values = [float(root) for root in found for _ in range(root.multiplicity)]
    return values + [NAN] * (len(row) - 1 - len(values))


@pytest.mark.parametrize("length", [1, 2, 5, 8, 30])
@pytest.mark.parametrize("order, ends", [("ascending", None), ("descending", (0, 1))])
def test_each_row_has_the_exact_solvers_roots(length, order, ends):
    rows = np.random.default_rng(length).uniform(-1, 1, (3, 20, length))
    expected = [[exactly(row, order, ends) for row in plane] for plane in rows]
    found = aqir.float_roots(rows, order=order, range=ends)
    assert_array_equal(found, np.reshape(expected, (3, 20, length - 1)), strict=True)


def test_multiple_roots_repeat_and_nan_pads():
    rows = [[1, -4, 5, -2], [0, 0, 2, -1], [0, 1, 0, 1]]
    assert_array_equal(descending(rows), [[1, 1, 2], [0.5, NAN, NAN], [NAN] * 3])
    assert_array_equal(descending(rows[0], range=(Fraction(3, 2), None)), [2, NAN, NAN])
    assert descending(np.empty((0, 4))).shape == (0, 3)


def test_strides_types_and_threads_change_nothing():
    rows = np.random.default_rng(1).integers(1, 9, (9000, 5)) * [1, -1, -1, 1, 1]
    expected = descending(rows.astype(float), threads=1)
    packed = np.zeros(rows.shape, [("flag", "u1"), ("value", "f8")])
    packed["value"] = rows
    views = [
        np.asfortranarray(rows, float),
        rows[::-1, ::-1].astype(float)[::-1, ::-1],
        packed["value"],
    ]
    for same in [
        *views,
        *(rows.astype(kind) for kind in ("i1", "f4", ">f8", np.longdouble, object)),
    ]:
        assert_array_equal(descending(same, threads=3), expected)
    assert_array_equal(descending(np.broadcast_to(rows[0], (40, 5))), expected[[0] * 40])


@pytest.mark.parametrize("fault", [0, NAN, np.inf])
def test_the_first_bad_row_is_named_or_left_as_nan(fault):
    rows = np.tile([1.0, 0, -4], (20_000, 1))
    rows[[7001, 19_000]] = fault
    with pytest.raises(ValueError, match="^row 7001: "):
        descending(rows)
    with pytest.raises(ValueError, match=r"^row \(7, 1\): "):
        descending(rows.reshape(20, 1000, 3))
    found = descending(rows, on_error="nan")
    assert np.isnan(found).any(axis=1).nonzero()[0].tolist() == [7001, 19_000]


@pytest.mark.parametrize(
    "coefficients",
    [[1.0, 2**53 + 1], np.array([1, 2**53 + 1]), [1.0, np.int64(2**53 + 1)], [1, Fraction(1, 3)]]
    + [[1, 10**400], [1, 1j], np.array([1, 1j]), ["1", "2"], [1, None], [[1, 2], [3]], 1.0, []]
    + [[np.polynomial.Polynomial([1, 2])], np.ma.array([1.0, 2.0], mask=[0, 1])],
    ids=lambda value: type(value).__name__,
)
def test_nothing_is_rounded_or_dropped_in_silence(coefficients):
    with pytest.raises((TypeError, ValueError)):
        descending(coefficients)


@pytest.mark.parametrize(
    "options",
    [{"range": (1, 0)}, {"range": (NAN, 0)}, {"range": (0, Fraction(1, 3))}, {"range": 1}]
    + [{"threads": 0}, {"on_error": "skip"}, {"order": "up"}, {"order": None}, {"axis": 1}]
    + [{"equals": bad} for bad in (Fraction(1, 3), "1", [None], 1j, np.poly1d([1]), [2**53 + 1])]
    + [{"equals": [1, 2], "range": (0, [1, 2, 3])}, {"range": ([0.5, Fraction(1, 3)], None)}],
    ids=str,
)
def test_bad_options_are_refused_even_if_bad_rows_are_not(options):
    with pytest.raises((TypeError, ValueError)):
        aqir.float_roots([1.0, 2.0], **{"order": "ascending", "on_error": "nan", **options})


@pytest.mark.parametrize("slab, shared", [(1 << 16, 2048), (150, 2048), (1, 2048), (1 << 16, 5)])
@pytest.mark.parametrize("row_shape", [(), (3, 1, 1), (7,), (3, 4, 7)])
def test_levels_and_ranges_broadcast(monkeypatch, slab, shared, row_shape):
    monkeypatch.setattr(_floats, "SLAB", slab)
    monkeypatch.setattr(_floats, "SHARED_ROWS", shared)
    rng = np.random.default_rng(2)
    rows, levels = rng.uniform(-1, 1, (*row_shape, 4)), rng.uniform(-1, 1, (4, 7)).astype("f4")
    low, high = rng.uniform(-2, 0, (3, 1, 1)), [1, 2, 3, 0.5, np.inf, 0, 9]
    each = np.broadcast_to(rows, (3, 4, 7, 4))
    expected = [
        exactly(each[i, j, k], "ascending", (low[i, 0, 0], high[k]), levels[j, k])
        for i, j, k in np.ndindex(3, 4, 7)
    ]
    expected = np.reshape(expected, (3, 4, 7, 3))
    asked = {"order": "ascending", "equals": levels, "range": (low, high), "threads": 1}
    assert_array_equal(aqir.float_roots(rows, **asked), expected, strict=True)
    first = aqir.float_first_root(np.moveaxis(rows, -1, 0), axis=0, **asked)
    assert_array_equal(first, expected[..., 0], strict=True)
    levels[2, 5] = NAN
    with pytest.raises(ValueError, match=r"^row \(0, 2, 5\): the level"):
        aqir.float_roots(rows, **asked)
    expected[:, 2, 5] = NAN
    assert_array_equal(aqir.float_roots(rows, on_error="nan", **asked), expected)


@pytest.mark.parametrize("length, count", [(5, 140_000), (30, 70), (130, 3)])
def test_many_levels_are_exact_on_any_number_of_threads(length, count):
    row, levels = 1 / np.arange(1.0, length + 1), np.linspace(1e-20, 3, count)
    found = descending(row, equals=levels, threads=3)
    assert_array_equal(descending(row, equals=levels, threads=1), found)
    for index in (0, count // 2, count - 1):
        assert_array_equal(found[index], exactly(row, "descending", None, levels[index]))
    levels[[count // 2, -1]] = np.inf
    with pytest.raises(ValueError, match=f"^row {count // 2}: "):
        descending(row, equals=levels, threads=3)


def test_a_level_is_not_rounded_into_the_constant_term():
    for level in (2.0**-80, [2.0**-80]):
        assert descending([1, -2, 1], equals=level).ravel().tolist() == [1 - 2**-40, 1 + 2**-40]


def test_the_shapes_of_small_answers():
    def first(rows, **options):
        return aqir.float_first_root(rows, order="descending", **options)

    for row in ([1, 0, -4], (1, 0, -4)):
        assert repr(first(row, range=(0, None))) == repr(np.float64(2))
    assert np.isnan(first([3.0]))
    assert_array_equal(first(np.array([[1.0, 0, -4], [1, 0, 4]])), [-2, NAN])
    assert first([1, 2], equals=[]).shape == (0,)
    assert descending([1, 2, 3], equals=np.empty((2, 0))).shape == (2, 0, 2)
    assert descending([1], equals=[2, 3]).shape == (2, 0)
    assert_array_equal(descending(np.array([[1.0, 2], [-3, 2]]), axis=0), [[3], [-1]])
    assert_array_equal(first([1, -1], range=([0, 3], 2), on_error="nan"), [1, NAN])
    assert_array_equal(
        first([1, 0], equals=np.ma.array([1, 2], mask=[1, 0]), on_error="nan"), [NAN, 2]
    )


@pytest.mark.parametrize("name", _polynomials.SERIES)
def test_a_series_needs_no_order(name):
    kind, weights = getattr(np.polynomial, name), np.random.default_rng(3).uniform(-1, 1, 8)
    weights[0] = 0.25
    series = kind(weights, domain=[0.1, 7.3], window=[2, -0.7])
    for level in (0, 0.5):
        values = [float(root) for root in aqir.roots(series - level)]
        expected = values + [NAN] * (7 - len(values))
        assert_array_equal(aqir.float_roots(series, equals=level), expected)
        assert_array_equal(aqir.float_roots(series, equals=[level]), [expected])
        assert (
            aqir.float_first_root(series, equals=level, range=(values[-1] - 1e-9, None))
            == values[-1]
        )
    with pytest.warns(match="has its own"):
        assert_array_equal(descending(series, equals=0.5), expected)


def test_other_polynomial_objects_mean_what_they_mean_or_are_refused():
    class Doubled(np.polynomial.Polynomial):
        _val = staticmethod(lambda x, c: np.polynomial.polynomial.polyval(2 * x, c))

    assert aqir.float_roots(np.poly1d([1, -4]), equals=1) == [5]
    with pytest.raises(TypeError, match="its own way"):
        aqir.float_roots(Doubled([-1, 1]))
    with pytest.raises(ValueError, match="not exactly"):
        aqir.float_roots(np.polynomial.Polynomial([Fraction(1, 3), 1]))
    with pytest.raises(ValueError, match="^the domain"):
        aqir.float_roots(np.polynomial.Chebyshev([1, 2], domain=[1, 1]), on_error="nan")


def test_a_unit_is_refused_where_it_would_matter():
    class Metres(np.ndarray):
        unit = object()

    metres = np.array([1.0, -2.0]).view(Metres)
    assert descending(metres) == [2]
    for rows, options in [
        (metres, {"equals": 1}),
        ([1, 2], {"equals": metres}),
        ([1, 2], {"range": (metres, None)}),
    ]:
        with pytest.raises(TypeError, match="unit"):
            descending(rows, **options)


@pytest.mark.parametrize("kind, order", [("f8", "C"), ("f8", "F"), ("f4", "C"), ("i8", "C")])
def test_a_large_input_is_not_copied(kind, order):
    rows = np.tile([1, 0, -4], (1_000_000, 1)).astype(kind, order=order)
    levels = np.full(2 * len(rows), 5, kind)[::2]
    tracemalloc.start()
    found = descending(rows, equals=levels, threads=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < found.nbytes + 3_000_000
    assert (found == [-3, 3]).all()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("kind", ["f4", "f8"])
def test_a_timeout_is_no_fault_of_a_row(threads, kind):
    row, levels = np.poly([0.5] * 40), np.zeros(1_000_000, kind)
    options = {"equals": levels, "on_error": "nan", "threads": threads, "timeout": 0.01}
    with pytest.raises(aqir.TimeLimitError):
        aqir.float_first_root(row, order="descending", **options)
