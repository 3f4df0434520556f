#!/usr/bin/env python3
"""Draw the three recipes of docs/python.md with matplotlib.

float_plots.py SVG
"""

from __future__ import annotations

import sys

import numpy
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

import aqir

CURVE, ROOTS, GUIDE = "#0072b2", "#d55e00", "#999999"


def lens(axes: Axes) -> None:
    """A square grid of pixels, and where they are without the distortion."""
    pixels = numpy.linspace(-0.6, 0.6, 8)[:, None] * 1j + numpy.linspace(-0.6, 0.6, 8)
    model = [0, 1, 0, -0.28, 0, 0.07]
    radii = aqir.float_first_root(model, order="ascending", equals=abs(pixels), range=(0, None))
    for points, colour in ((pixels, GUIDE), (pixels * radii / abs(pixels), ROOTS)):
        for lines in (points, points.T):
            axes.plot(lines.real, lines.imag, color=colour, linewidth=0.8)
    axes.set(title="Pixels (grey), undistorted (orange)", xlabel="x", ylabel="y", aspect="equal")


def calibration(axes: Axes) -> None:
    """Readings, traced back to temperatures."""
    ohms, readings = numpy.polynomial.Polynomial([100, 0.39083, -5.775e-5]), [138.5, 250, 350]
    degrees, found = numpy.linspace(0, 850), aqir.float_first_root(ohms, equals=readings)
    axes.plot(degrees, ohms(degrees), color=CURVE)
    axes.hlines(readings, 0, found, GUIDE, linewidth=0.8)
    axes.vlines(found, 100, readings, GUIDE, linewidth=0.8)
    axes.plot(found, readings, "o", color=ROOTS)
    axes.set(title="Readings, traced back", xlabel="°C", ylabel="Ω")


def crossings(axes: Axes) -> None:
    """A spline that crosses its level at two knots, and touches it at a third."""
    tide = CubicSpline([0, 1, 2, 3, 4, 5, 6], [0.1, 0.7, 1.9, 0.7, 1.9, 0.7, 0.1])
    hours, found = numpy.linspace(0, 6, 120), aqir.spline_roots(tide, equals=0.7)
    axes.axhline(0.7, color=GUIDE, linewidth=0.8)
    axes.plot(hours, tide(hours), color=CURVE)
    axes.plot(found, tide(found), "o", color=ROOTS)
    axes.set(title="Two crossings and a touch, at knots", xlabel="hours", ylabel="metres")


if __name__ == "__main__":
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "aqir", "font.size": 9})
    figure = Figure(figsize=(10, 3), layout="constrained")
    for draw, panel in zip((lens, calibration, crossings), figure.subplots(1, 3)):
        draw(panel)
    figure.savefig(sys.argv[1], metadata={"Date": None})
