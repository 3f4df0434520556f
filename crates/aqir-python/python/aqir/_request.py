"""Checking the options that all solves share."""

from __future__ import annotations

import math
import operator
import time
from collections.abc import Mapping, Set
from typing import Any, NamedTuple

from aqir._numbers import Exact, exact

# Far beyond any limit of the library, which then names its own.
HUGE = 1 << 40

# These may have two items, but not the ends of a closed interval in order.
NO_PAIRS = (str, bytes, bytearray, range, Set, Mapping)


class Request(NamedTuple):
    """The options of one solve, as the native module reads them."""

    low: Exact
    high: Exact
    accuracy: tuple[int, bool] | None
    max_bits: int | None
    timeout: float | None


class Clock:
    """Shares one timeout among the steps of a call."""

    def __init__(self, timeout: float | None) -> None:
        if timeout is not None and not timeout >= 0:
            raise ValueError("timeout must be a number of seconds, 0 or more")
        self.timeout = timeout
        self.start = time.monotonic()

    def left(self) -> float | None:
        """The seconds that remain."""
        if self.timeout is None:
            return None
        return max(self.timeout - (time.monotonic() - self.start), 0.0)


def positive(name: str, value: int) -> int:
    """A count that must be 1 or more."""
    if operator.index(value) < 1:
        raise ValueError(f"{name} must be 1 or more")
    return min(operator.index(value), HUGE)


def accuracy(digits: int | None, bits: int | None) -> tuple[int, bool] | None:
    """A number of bits, and whether they are significant ones or come after the point."""
    if digits is not None and bits is not None:
        raise ValueError("give digits or bits, not both")
    if digits is not None:
        return math.ceil(positive("digits", digits) * math.log2(10)) + 1, True
    return None if bits is None else (max(-HUGE, min(operator.index(bits), HUGE)), False)


def pair(interval: Any) -> tuple[Any, Any]:
    """The two items of an interval."""
    try:
        low, high = [] if isinstance(interval, NO_PAIRS) else list(interval)
    except (TypeError, ValueError):
        raise TypeError(f"expected a pair (low, high), not {interval!r}") from None
    return low, high


def ends(interval: Any) -> tuple[Exact, Exact]:
    """A pair of numbers, where None is infinite."""
    low, high = pair(interval)
    return -math.inf if low is None else exact(low), math.inf if high is None else exact(high)


def request(
    interval: Any, digits: int | None, bits: int | None, max_bits: int | None, clock: Clock
) -> Request:
    """The options of a solve that starts now."""
    low, high = ends((None, None) if interval is None else interval)
    limit = None if max_bits is None else positive("max_bits", max_bits)
    return Request(low, high, accuracy(digits, bits), limit, clock.left())
