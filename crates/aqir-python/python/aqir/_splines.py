"""SciPy's splines, as the arrays that the native module reads."""

from __future__ import annotations

import math
import sys
from typing import Any, NamedTuple

import numpy

from aqir import _native
from aqir._arrays import Role, common_shape, flat, float_array, question
from aqir._foreign import is_from

KINDS = ["PPoly", "BPoly", "BSpline", "UnivariateSpline"]

# The values of a UnivariateSpline's `ext` that put a constant beyond its knots.
CONSTANT_BEYOND = (1, 3)


class Spline(NamedTuple):
    """Curves on the same knots."""

    kind: str
    knots: Any
    # The first axes are those of the curves, and the others hold one curve as SciPy does.
    coefficients: Any
    shape: tuple[int, ...]
    degree: int
    # Whether its knots descended, so that x has been replaced by -x.
    is_mirrored: bool


def solve(
    given: Any, equals: Any, interval: Any, extrapolate: bool, settings: _native.Settings
) -> Any:
    """What `spline_roots` does."""
    if not isinstance(extrapolate, bool | numpy.bool_):
        raise TypeError(f"extrapolate must be True or False, not {extrapolate!r}")
    spline, asked = _read(given, extrapolate), question(equals, interval)
    shape = common_shape(spline.shape, asked)
    curves = spline.coefficients
    if shape:
        curves = numpy.broadcast_to(curves, shape + curves.shape[len(spline.shape) :])
        asked = [numpy.broadcast_to(array, shape) for array in asked]
    found: list[Any] = []
    for index in numpy.ndindex(shape):
        if found:
            settings.check_clock()
        level, low, high = (float(array[index]) for array in asked)
        try:
            found.append(_roots(spline, curves[index], level, low, high, extrapolate, settings))
        except ValueError as error:
            if not settings.tolerates_errors:
                name = f"row {index[0] if len(index) == 1 else index}: " if index else ""
                raise ValueError(f"{name}{error}") from None
            found.append(numpy.array([math.nan]))
    if not shape:
        return found[0]
    result = numpy.full((len(found), max(map(len, found), default=0)), math.nan)
    for row, roots in zip(result, found):
        row[: len(roots)] = roots
    return result.reshape(*shape, result.shape[1])


def _roots(
    spline: Spline,
    curve: Any,
    level: float,
    low: float,
    high: float,
    extrapolate: bool,
    settings: _native.Settings,
) -> Any:
    _native.check_range(low, high)
    asked = (level, -high, -low) if spline.is_mirrored else (level, low, high)
    roots = _native.solve_spline(
        spline.kind, spline.knots, flat(curve), spline.degree, asked, bool(extrapolate), settings
    )
    return 0.0 - roots[::-1] if spline.is_mirrored else roots


def _read(spline: Any, extrapolate: bool) -> Spline:
    kind = _kind(spline)
    if extrapolate and (
        spline.ext in CONSTANT_BEYOND
        if kind == "UnivariateSpline"
        else spline.extrapolate == "periodic"
    ):
        raise ValueError(
            "this spline is periodic or constant beyond its knots, so its outer pieces do not "
            "go on there; leave extrapolate off"
        )
    if kind == "UnivariateSpline":
        # It is evaluated from these. Its public methods fail or differ for a derivative.
        kind, (knots, coefficients, degree) = "BSpline", spline._eval_args
    elif kind == "BSpline":
        knots, coefficients, degree = spline.t, spline.c, spline.k
    else:
        knots, coefficients, degree = spline.x, spline.c, len(spline.c) - 1
    knots = flat(float_array(knots, Role("a knot")))
    coefficients = float_array(coefficients, Role("a coefficient"))
    own_axes = 1 if kind == "BSpline" else 2
    shape = coefficients.shape[own_axes:]
    if shape:
        coefficients = numpy.moveaxis(coefficients, range(own_axes), range(-own_axes, 0))
    is_mirrored = kind != "BSpline" and knots[-1] < knots[0]
    if is_mirrored:
        knots = -knots
        if kind == "PPoly":
            coefficients = coefficients * (-1.0) ** numpy.arange(degree, -1, -1)[:, None]
    return Spline(kind, knots, coefficients, shape, degree, is_mirrored)


def _kind(spline: Any) -> str:
    name = type(spline).__name__
    for kind in KINDS:
        if is_from(spline, "scipy.interpolate", kind):
            base = getattr(sys.modules["scipy.interpolate"], kind)
            for method in ("__call__", "_evaluate"):
                if getattr(type(spline), method, None) is not getattr(base, method, None):
                    raise TypeError(
                        f"{name} computes its values in its own way; if its coefficients say it "
                        f"all, convert it to {kind}"
                    )
            return kind
    advice = "; for a tuple (t, c, k), pass BSpline(t, c, k)" if isinstance(spline, tuple) else ""
    raise TypeError(
        f"expected SciPy's PPoly, BPoly, BSpline or UnivariateSpline, not {name}{advice}"
    )
