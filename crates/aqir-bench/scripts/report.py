#!/usr/bin/env python3
"""Run the whole race once, and write its table into docs/performance.md and its chart beside it.

AQIR_TIMER names the program to time. The page's text above the table is kept.
"""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

from families import GROUPS, Case
from peers import PeerError, Problem, fastest_peer, measure, milliseconds
from plots import draw_race, save

DOCS = Path(__file__).resolve().parents[3] / "docs"
HEAD = "| case | roots | fastest peer | peer ms | aqir ms | speed-up | without IFMA |"
RUNS, TIMEOUT = 2, 4

# msolve and CGAL win no case, and waiting for them would double the time. peers.py races them too.
RIVALS = ["flint", "pari", "mpsolve-s", "mpsolve-u"]


@dataclass(frozen=True)
class Result:
    """One case. Times are in seconds, and `peer` is None if none finished."""

    name: str
    roots: int
    peer: str | None
    theirs: float
    ours: float
    ours_without_ifma: float

    def speedups(self) -> list[float]:
        """With the processor's best instructions, and without AVX-512 IFMA."""
        return [self.theirs / self.ours, self.theirs / self.ours_without_ifma]


def run(name: str, case: Case) -> Result:
    """Time aqir both ways, and the fastest peer."""
    problem = Problem(case.build(), case.precision, TIMEOUT)
    ours = measure("aqir", problem, RUNS)
    with patch.dict(os.environ, AQIR_NO_IFMA="1"):
        without = measure("aqir", problem, RUNS)
    peer, theirs = fastest_peer(problem, RIVALS, RUNS) or (None, None)
    if any(len(other.roots) != len(ours.roots) for other in (without, theirs) if other):
        raise PeerError(f"{name}: the roots were counted differently")
    seconds = theirs.seconds if theirs else TIMEOUT
    result = Result(name, len(ours.roots), peer, seconds, ours.seconds, without.seconds)
    print(result, file=sys.stderr)
    return result


def figure(speedup: float) -> str:
    """A speed-up, with no more digits than a timing can support."""
    return f"{speedup:,.{2 if speedup < 3 else 1 if speedup < 30 else 0}f}"


def table(groups: dict[str, list[Result]]) -> str:
    """Each group's geometric means, above its cases."""
    lines = [HEAD, "|---|--:|---|--:|--:|--:|--:|"]
    for group, results in groups.items():
        columns = zip(*(result.speedups() for result in results), strict=True)
        means = " | ".join(f"**{figure(geometric_mean(column))}**" for column in columns)
        lines.append(f"| **{group}** | | | | | {means} |")
        for result in results:
            times = map(milliseconds, (result.theirs, result.ours))
            cells = [result.name, str(result.roots), result.peer or "none finished", *times]
            lines.append(f"| {' | '.join([*cells, *map(figure, result.speedups())])} |")
    return "\n".join(lines) + "\n"


def main() -> None:
    """Run the command line."""
    sys.set_int_max_str_digits(0)
    groups = {group: [run(*case) for case in cases.items()] for group, cases in GROUPS.items()}
    page = DOCS / "performance.md"
    page.write_text(page.read_text().partition(HEAD)[0] + table(groups))
    bars = [(r.name, r.speedups()[0], not r.peer) for group in groups.values() for r in group]
    save(draw_race(bars), DOCS / "race.svg")


if __name__ == "__main__":
    main()
