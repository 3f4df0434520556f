"""The exact solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from aqir import _native
from aqir._assumptions import Assumptions
from aqir._errors import LimitError
from aqir._polynomials import Order, read
from aqir._request import Clock, ends, request
from aqir._root import Root


def roots(
    polynomial: Any,
    *,
    order: Order | None = None,
    range: tuple[Any, Any] | None = None,
    digits: int | None = None,
    bits: int | None = None,
    max_bits: int | None = None,
    timeout: float | None = None,
) -> list[Root]:
    """The distinct real roots in ascending order, each with its multiplicity.

    `polynomial` is text such as "x^2 = 2", an object of NumPy, SymPy or python-flint, or a sequence
    of coefficients. A sequence needs `order`: "descending" if the leading coefficient comes first,
    as for numpy.roots, or "ascending". A float counts as its exact value, so 0.1 is not 1/10.
    Only the roots that meet the assumptions of a SymPy symbol are listed.

    `range` is a closed interval (low, high), where None is infinite. Each root's interval starts
    out good to `digits` significant digits, or else no wider than 2**-bits; a root refines itself
    whenever more is asked of it. `max_bits` limits the working precision, and `timeout` is in
    seconds.

    Bad input raises ValueError or TypeError, and a limit LimitError or one of its subclasses.
    """
    clock = Clock(timeout)
    native = read(polynomial, order, clock)
    options = request(range, digits, bits, max_bits, clock)
    return _admitted(lambda: native.roots(options), Assumptions(polynomial), clock)


def first_root(
    polynomial: Any,
    *,
    order: Order | None = None,
    range: tuple[Any, Any] | None = None,
    digits: int | None = None,
    bits: int | None = None,
    max_bits: int | None = None,
    timeout: float | None = None,
) -> Root | None:
    """The least root in the range, or None, without refining the others. See `roots`."""
    clock = Clock(timeout)
    native, assumptions = read(polynomial, order, clock), Assumptions(polynomial)
    options = request(range, digits, bits, max_bits, clock)
    solve = native.roots if assumptions else native.first_root
    found = _admitted(lambda: solve(options), assumptions, clock)
    return found[0] if found else None


def count_roots(
    polynomial: Any,
    *,
    order: Order | None = None,
    range: tuple[Any, Any] | None = None,
    max_bits: int | None = None,
    timeout: float | None = None,
) -> int:
    """The number of distinct real roots in the range. See `roots`."""
    clock = Clock(timeout)
    native, assumptions = read(polynomial, order, clock), Assumptions(polynomial)
    options = request(range, None, None, max_bits, clock)
    if assumptions:
        return len(_admitted(lambda: native.roots(options), assumptions, clock))
    return native.count_roots(options)


def refine(
    polynomial: Any,
    intervals: Iterable[tuple[Any, Any]],
    *,
    order: Order | None = None,
    digits: int | None = None,
    bits: int | None = None,
    max_bits: int | None = None,
    timeout: float | None = None,
) -> list[Root]:
    """The root in each closed interval (low, high). See `roots`.

    An interval that holds no root, or several, raises ValueError.
    """
    clock = Clock(timeout)
    native, pairs = read(polynomial, order, clock), [ends(interval) for interval in intervals]
    found = native.refine(pairs, request(None, digits, bits, max_bits, clock))
    assumptions = Assumptions(polynomial)
    for root in found:
        assumptions.require(root, clock)
    return Root._wrap_all(found)


def certificate(
    polynomial: Any,
    *,
    order: Order | None = None,
    range: tuple[Any, Any] | None = None,
    digits: int | None = None,
    bits: int | None = None,
    max_bits: int | None = None,
    timeout: float | None = None,
) -> str:
    """The answer of `roots` and a proof of it, as JSON text for the command `aqir check`.

    The coefficients and the ends of the range must be rational, as floats are.
    """
    clock = Clock(timeout)
    native = read(polynomial, order, clock)
    if Assumptions(polynomial):
        raise ValueError("a certificate cannot state assumptions; use a plain symbol and range=")
    return native.certificate(request(range, digits, bits, max_bits, clock))


def _admitted(
    solve: Callable[[], list[_native.Root]], assumptions: Assumptions, clock: Clock
) -> list[Root]:
    """The roots that meet the assumptions, and likewise among those that an error hands back."""
    try:
        return Root._wrap_all([root for root in solve() if assumptions.admit(root, clock)])
    except LimitError as error:
        certified, error.certified_roots = error.certified_roots, []
        for root in certified:
            with suppress(LimitError):
                error.certified_roots += [root] * assumptions.admit(root._native, clock)
        raise
