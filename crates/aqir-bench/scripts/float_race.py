#!/usr/bin/env python3
"""Race the float solver, through Python and on one thread, against solvers that do not certify.

Each PROGRAM is `float_peers`, built from Rust or from C++. Its argument is the degree, and it reads
rows of native doubles: the coefficients from the constant term up, the range, the range with finite
ends, and the number of distinct roots. For each solver it prints a line with a name, the
nanoseconds for one row, and the number of rows that it miscounts, with tabs between them.
"""

from __future__ import annotations

import argparse
import math
import subprocess
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy
from numpy.polynomial import Chebyshev
from numpy.polynomial.polynomial import polyder, polyval
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

import aqir

ROWS = 60_000
LEVELS = 200_000
PIECES = 100_000
SECONDS = 0.1
TURNS = 3
PEERS = ["poly-cool", "roots", "cyPolynomial", "Algorithm 1010"]

Floats = NDArray[numpy.floating[Any]]


def nanoseconds(work: Callable[[], object], count: int) -> float:
    """The quickest of the calls that fit in the time, for each of its `count` items."""
    first, best = time.perf_counter(), math.inf
    while (start := time.perf_counter()) - first < SECONDS:
        work()
        best = min(best, time.perf_counter() - start)
    return 1e9 * best / count


def sets(directory: Path | None) -> Iterator[tuple[str, Floats, tuple[float, float]]]:
    """Each set's name, rows and range. A file's rows are repeated to fill the array."""
    for degree in (2, 3, 4, 5, 6, 9):
        rows = numpy.random.default_rng(degree).uniform(-1, 1, (ROWS, degree + 1))
        yield f"degree {degree}", rows, (-math.inf, math.inf)
    for path in sorted(directory.glob("*.txt")) if directory else []:
        lines = [line.split("|") for line in path.read_text().splitlines()]
        rows = numpy.array([line[0].split() for line in lines], float)
        ((low, high),) = {tuple(map(float, line[1].split())) for line in lines}
        yield path.stem, numpy.resize(rows, (ROWS, rows.shape[1])), (low, high)


def by_peers(
    programs: list[str], rows: Floats, ends: tuple[float, float]
) -> dict[str, tuple[float, int]]:
    """Each peer's best time, and how many rows it then miscounts."""
    roots = aqir.float_roots(rows, order="ascending", range=ends)
    counts = (~numpy.isnan(roots)).sum(axis=1) - (numpy.diff(roots) == 0).sum(axis=1)
    with numpy.errstate(all="ignore"):
        cauchy = 1 + abs(rows[:, :-1]).max(axis=1) / abs(rows[:, -1])
    finite = [numpy.where(math.isinf(end), numpy.copysign(cauchy, end), end) for end in ends]
    table = numpy.column_stack([rows, numpy.tile(ends, (len(rows), 1)), *finite, counts])
    results: dict[str, tuple[float, int]] = {}
    for program in programs:
        output = subprocess.check_output([program, str(roots.shape[1])], input=table.tobytes())
        for name, taken, wrong in (line.split("\t") for line in output.decode().splitlines()):
            results[name] = min(results.get(name, (math.inf, 0)), (float(taken), int(wrong)))
    return results


def race_rows(programs: list[str], directory: Path | None) -> None:
    """One polynomial for each row."""
    print(f"| set | aqir | {' | '.join(PEERS)} | speed-up over the fastest |")
    print("| --- |" + " --: |" * (len(PEERS) + 2))
    for name, rows, ends in sets(directory):
        solve = partial(aqir.float_roots, rows, order="ascending", range=ends, threads=1)
        turns = [(nanoseconds(solve, ROWS), by_peers(programs, rows, ends)) for _ in range(TURNS)]
        ours = min(taken for taken, _ in turns)
        theirs = {peer: min(results[peer] for _, results in turns) for peer in turns[0][1]}
        cells = {
            peer: f"{taken:.1f}" + f" ({100 * wrong / ROWS:.2g}%)" * (wrong > 0)
            for peer, (taken, wrong) in theirs.items()
        }
        row, (best, _) = " | ".join(cells.get(peer, "") for peer in PEERS), min(theirs.values())
        print(f"| {name} | {ours:.1f} | {row} | {best / ours:.2f} |", flush=True)


def by_newton(curve: list[float], levels: Floats) -> Floats:
    """A table of 256 points on [0, 1], `interp`, and two steps of Newton's method."""
    grid, slope = numpy.linspace(0, 1, 256), polyder(curve)
    x: Floats = numpy.interp(levels, polyval(grid, curve), grid)
    for _ in range(2):
        x -= (polyval(x, curve) - levels) / polyval(x, slope)
    return x


def report(
    task: str, count: int, ours: Callable[[], object], peer: str, theirs: Callable[[], object]
) -> None:
    """One row of the second table."""
    turns = [(nanoseconds(ours, count), nanoseconds(theirs, count)) for _ in range(TURNS)]
    mine, other = map(min, zip(*turns))
    print(f"| {task} | {mine:,.1f} | {peer} | {other:,.1f} | {other / mine:.1f} |", flush=True)


def race_recipes() -> None:
    """Levels, splines and a series, against what NumPy and SciPy offer."""
    print("\n| for each | aqir | peer | its time | speed-up |\n| --- | --: | --- | --: | --: |")
    rng = numpy.random.default_rng(1)
    curves: dict[str, list[float]] = {
        "a monotone quartic": [0.1, 1, 0.3, -0.2, 0.05],
        "an odd polynomial of degree 9": [0, 1, 0, -0.28, 0, 0.07, 0, -0.01, 0, 0.001],
    }
    for name, curve in curves.items():
        levels = polyval(rng.uniform(0, 1, LEVELS), curve)
        newton = partial(by_newton, curve, levels)
        first = partial(
            aqir.float_first_root, curve, order="ascending", equals=levels, range=(0, 1), threads=1
        )
        numpy.testing.assert_allclose(first(), newton(), atol=1e-12)
        report(f"level of {name}", LEVELS, first, "`interp` and Newton", newton)

    x = numpy.arange(PIECES + 1.0)
    samples = {"a sine": numpy.sin(x / 10 + 1), "noise": rng.normal(size=len(x))}
    for name, y in samples.items():
        spline = CubicSpline(x, y, extrapolate=False)
        ours = partial(aqir.spline_roots, spline, threads=1)
        numpy.testing.assert_allclose(ours(), spline.roots(), rtol=1e-12)
        report(
            f"piece of a spline through {name}", PIECES, ours, "`CubicSpline.roots`", spline.roots
        )

    t = numpy.linspace(0, 10, 200)
    fit = Chebyshev.fit(t, numpy.sin(2 * t) + rng.normal(0, 0.1, len(t)), 16)
    ours = partial(aqir.float_roots, fit, range=(0, 10))
    report("Chebyshev fit of degree 16", 1, ours, "`Chebyshev.roots`", fit.roots)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", metavar="PROGRAM")
    parser.add_argument("--sets", type=Path, metavar="DIRECTORY")
    arguments = parser.parse_args()
    race_rows(arguments.programs, arguments.sets)
    race_recipes()
