"""`spline_roots` reads SciPy's splines as SciPy does."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import interpolate
from scipy.interpolate import BPoly, BSpline, CubicSpline, PPoly, UnivariateSpline

import aqir

NAN = np.nan

INTERPOLANTS = {
    "cubic": CubicSpline,
    "natural": lambda x, y: CubicSpline(x, y, bc_type="natural"),
    "Akima": interpolate.Akima1DInterpolator,
    "PCHIP": interpolate.PchipInterpolator,
    "Bernstein": lambda x, y: BPoly.from_power_basis(CubicSpline(x, y)),
    "lines": lambda x, y: interpolate.make_interp_spline(x, y, k=1),
    "B-spline": interpolate.make_interp_spline,
    "quintic": lambda x, y: interpolate.make_interp_spline(x, y, k=5),
    "degree 11": lambda x, y: BPoly.from_derivatives(x, [[a, 1, 0, 0, 0, 0] for a in y]),
    "FITPACK": interpolate.InterpolatedUnivariateSpline,
    "converted": lambda x, y: PPoly.from_spline(interpolate.splrep(x, y)),
}


def samples(count, seed):
    rng = np.random.default_rng(seed)
    return np.cumsum(rng.uniform(0.5, 1.5, count)), rng.uniform(-1, 1, count)


@pytest.mark.parametrize("name", INTERPOLANTS)
def test_the_roots_are_where_scipys_values_cross(name):
    x, y = samples(40, 1)
    spline, grid = INTERPOLANTS[name](x, y), np.linspace(x[0], x[-1], 40_000)
    crossings = grid[:-1][np.diff(spline(grid) > 0.3)]
    found = aqir.spline_roots(spline, 0.3)
    assert_allclose(found, crossings, atol=2e-3)
    assert_allclose(spline(found), 0.3, atol=1e-13)
    assert_array_equal(aqir.spline_roots(spline, 0.3, (9, 20)), found[(9 < found) & (found < 20)])


@pytest.mark.parametrize("name", INTERPOLANTS)
@pytest.mark.parametrize("level", [0, 0.1, 1000.1])
def test_a_sample_at_the_level_comes_once(name, level):
    x, y = samples(301, 2)
    y[::3] = 0
    found = aqir.spline_roots(INTERPOLANTS[name](x, y + level), level)
    # A conversion rounds the value that it stores at an end, which then truly misses the level.
    knots = x[3:-1:3] if name in ("Bernstein", "converted") else x[::3]
    assert {np.isclose(found, knot, rtol=0, atol=1e-5).sum() for knot in knots} == {1}


def test_a_root_inside_a_piece_is_correctly_rounded():
    spline = CubicSpline(*samples(20, 3))
    expected = []
    for terms, start, end in zip(spline.c.T, spline.x, spline.x[1:]):
        powers = [f"({Fraction(a)})*(x - {Fraction(start)})^{3 - k}" for k, a in enumerate(terms)]
        expected += aqir.roots(f"{' + '.join(powers)} - {Fraction(0.1)}", range=(start, end))
    assert aqir.spline_roots(spline, equals=0.1).tolist() == [float(root) for root in expected]


def test_a_jump_is_no_root_and_a_flat_stretch_gives_its_ends():
    steps = PPoly([[-1.0, 1, 0, 0, 2]], [0, 1, 2, 3, 4, 5])
    assert aqir.spline_roots(steps).tolist() == [2, 4]
    assert aqir.spline_roots(steps, 0.5).shape == (0,)


@pytest.mark.parametrize("kind", [PPoly, BPoly])
def test_breakpoints_may_descend(kind):
    x, y = samples(30, 4)
    rising = CubicSpline(x, y)
    terms = rising.c * np.array([[-1], [1], [-1], [1]])
    falling = PPoly(terms, -x) if kind is PPoly else BPoly(BPoly.from_power_basis(rising).c, -x)
    found = aqir.spline_roots(falling, 0.2, (-25, -3))
    assert_allclose(found, -aqir.spline_roots(rising, 0.2, (3, 25))[::-1], rtol=1e-14)
    assert_allclose(falling(found), 0.2, atol=1e-13)


def test_it_extrapolates_only_if_asked():
    x = np.arange(5.0)
    for spline in (CubicSpline(x, x - 7), UnivariateSpline(x, x - 7, k=1)):
        assert aqir.spline_roots(spline, range=(-9, 9)).size == 0
        assert_allclose(aqir.spline_roots(spline, range=(-9, 9), extrapolate=True), [7])
    for spline in (
        CubicSpline(x, x % 2, bc_type="periodic"),
        UnivariateSpline(x, x % 2, s=0, ext=3),
    ):
        assert aqir.spline_roots(spline, 0.5).size == 4
        with pytest.raises(ValueError, match="periodic or constant"):
            aqir.spline_roots(spline, 0.5, extrapolate=True)


def test_the_derivative_of_a_univariate_spline_gives_its_extremes():
    x = np.linspace(0, 7, 200)
    slope = UnivariateSpline(x, np.sin(x), s=0).derivative()
    assert_allclose(aqir.spline_roots(slope), [np.pi / 2, 3 * np.pi / 2], atol=1e-5)


@pytest.mark.parametrize("name", ["cubic", "B-spline"])
def test_curves_and_levels_broadcast(name):
    x, y = samples(12, 5)
    spline, levels = INTERPOLANTS[name](x, np.stack([y, -y], axis=1)), [[0.1], [9], [NAN]]
    with pytest.raises(ValueError, match=r"^row \(2, 0\): the level"):
        aqir.spline_roots(spline, levels)
    found = aqir.spline_roots(spline, levels, on_error="nan")
    assert found.shape[:2] == (3, 2) and np.isnan(found[1:]).all()
    for row, values in zip(found[0], (y, -y)):
        assert_allclose(row[~np.isnan(row)], aqir.spline_roots(INTERPOLANTS[name](x, values), 0.1))


def test_threads_lose_and_double_nothing():
    x = np.arange(20_001.0)
    zigzag = CubicSpline(x, np.array([0, 1, 0, -1])[np.arange(len(x)) % 4])
    for threads in (1, 3):
        assert_array_equal(aqir.spline_roots(zigzag, threads=threads), x[::2])


def test_a_timeout_ends_the_work():
    spline = CubicSpline(*samples(20_000, 6))
    with pytest.raises(aqir.TimeLimitError):
        aqir.spline_roots(spline, np.zeros(10**6), on_error="nan", timeout=0.01)


class Shifted(PPoly):
    def __call__(self, x):
        return super().__call__(x) + 1


@pytest.mark.parametrize(
    "spline, options, words",
    [
        (Shifted([[1.0], [0]], [0, 1]), {}, "its own way"),
        (([0, 0, 1, 1], [-1, 1], 1), {}, "BSpline.t, c, k."),
        (np.poly1d([1, 2]), {}, "not poly1d"),
        (PPoly([[1j], [0]], [0, 1]), {}, "real number"),
        (PPoly([[NAN], [0]], [0, 1]), {}, "coefficient 0 is NaN"),
        (BSpline([0, 0, 1, 1], [-1, 1], 1), {"range": (1, 0), "on_error": "nan"}, "range"),
        (BSpline([0, 0, 1, 1], [-1, 1], 1), {"equals": Fraction(1, 3)}, "not exactly"),
        (BSpline([0, 0, 1, 1], [-1, 1], 1), {"extrapolate": "periodic"}, "True or False"),
        (BSpline([0, 0, 1, 1], [-1, 1], 1), {"threads": 0}, "threads"),
    ],
)
def test_bad_input_is_refused(spline, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        aqir.spline_roots(spline, **options)
