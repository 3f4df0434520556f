"""The function `spline_roots`, apart from its work, so that NumPy is imported only for a call."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from aqir import _native

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray


def spline_roots(
    spline: Any,
    equals: ArrayLike = 0.0,
    range: tuple[Any, Any] | None = None,
    threads: int | None = None,
    *,
    extrapolate: bool = False,
    on_error: Literal["raise", "nan"] = "raise",
    timeout: float | None = None,
) -> NDArray[numpy.float64]:
    """Where a spline of SciPy's equals a level: each root once, in ascending order.

    It takes PPoly, BPoly, BSpline and UnivariateSpline, and their subclasses such as CubicSpline. A
    root inside a piece is the nearest float to the exact one. A crossing or a touch at a knot comes
    exactly once, and a jump over the level is no root. Where whole pieces equal the level, the two
    ends of that stretch are listed. The outer pieces go beyond the knots only with `extrapolate`.

    `equals` and the ends of the closed `range` are numbers or arrays. They broadcast against the
    shape of the spline's values, and then each row of the result is padded with NaN. With
    on_error="nan", a row whose numbers are at fault is NaN. `threads` and `timeout` are as for
    `float_roots`.
    """
    import aqir._arrays  # noqa: F401 (It says so if NumPy is missing.)
    from aqir._splines import solve

    settings = _native.Settings(on_error, threads, timeout)
    roots: NDArray[numpy.float64] = solve(spline, equals, range, extrapolate, settings)
    return roots
