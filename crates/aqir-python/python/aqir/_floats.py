"""`float_roots` and `float_first_root`, for all but a few plain rows: they broadcast here."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy

from aqir import _native, _polynomials
from aqir._arrays import Role, common_shape, flat, float_array, has_own_order, is_flat, question
from aqir._polynomials import Order

# An order, or the name of a series with its domain and window.
Form: TypeAlias = "tuple[str, list[list[float]] | None]"

SERIES = {getattr(numpy.polynomial, name): name for name in _polynomials.SERIES}

# Arrays that need converting or repeating are copied this many numbers at a time, for each thread.
SLAB = 1 << 16
MOST_SLABS_AT_ONCE = 16

# This many levels of one polynomial are worth a call of their own, in which they share its work.
SHARED_ROWS = 2048


def solve(
    coefficients: Any,
    order: Order | None,
    equals: Any,
    interval: Any,
    axis: int,
    only_the_first: bool,
    settings: _native.Settings,
) -> Any:
    """The native functions call this with their arguments."""
    asked = question(equals, interval)
    form, rows = _read(coefficients, order, has_level=bool(asked[0].ndim or asked[0]))
    if rows.ndim and axis != -1:
        rows = numpy.moveaxis(rows, axis, -1)
    if not rows.ndim or not (length := rows.shape[-1]):
        raise ValueError("the axis of the coefficients must hold one or more")
    shape = common_shape(rows.shape[:-1], asked)
    width = 1 if only_the_first else length - 1
    result = numpy.empty(shape if only_the_first else (*shape, width))
    # All have the axes of the rows, and then one for the numbers in a row.
    operands = [rows, *(array[..., None] for array in asked)]
    operands = [array[(None,) * (len(shape) + 1 - array.ndim)] for array in operands]
    first, out = 0, result.reshape(-1)
    for count, slab in _slabs(operands, shape, _most_rows(operands, shape, settings.threads)):
        if first:
            settings.check_clock()
        part, place = out[first * width : (first + count) * width], (first, count, shape)
        _native.solve_rows(form, length, slab, only_the_first, part, place, settings)
        first += count
        # The next slab can then have this one's memory. Fresh pages cost more than the solving.
        del slab
    return result if result.ndim else result[()]


def _read(polynomial: Any, order: Order | None, has_level: bool) -> tuple[Form, Any]:
    role = Role("a coefficient", order, may_have_unit=not has_level)
    for base, name in SERIES.items():
        if isinstance(polynomial, base):
            _polynomials.check_object(polynomial, base, "ascending", order)
            ends = [polynomial.domain, polynomial.window]
            mapping = float_array(ends, Role("an end of the domain or the window")).tolist()
            return (name, mapping), float_array(polynomial.coef, role)
    if type(polynomial) is not numpy.ndarray and has_own_order(polynomial):
        ascending = _polynomials.converted(polynomial, order)
        return ("ascending", None), float_array(ascending, role)
    rows = float_array(polynomial, role)
    if order is None:
        raise TypeError(_polynomials.NEEDS_ORDER)
    return (order, None), rows


def _most_rows(operands: list[Any], shape: tuple[int, ...], threads: int) -> int:
    """How many rows one native call gets."""
    count, rows = math.prod(shape), operands[0]
    copied = sum(
        array.shape[-1]
        for array in operands
        if array.size > array.shape[-1] and not (array.shape[:-1] == shape and is_flat(array))
    )
    most: int = SLAB * min(threads, MOST_SLABS_AT_ONCE) // copied if copied else count
    sharing = 1
    for own, extent in zip(rows.shape[-2::-1], shape[::-1]):
        if own != 1:
            break
        sharing *= extent
    return max(min(most, sharing) if sharing >= SHARED_ROWS else most, 1)


def _slabs(
    operands: list[Any], shape: tuple[int, ...], most: int
) -> Iterator[tuple[int, list[Any]]]:
    """Runs of at most so many rows, in C order: their number, and each operand for one or all."""
    count = math.prod(shape)
    if count > most:
        step = most // (count // shape[0]) or 1
        for start in range(0, shape[0], step):
            cut = [array[start : start + step] if len(array) > 1 else array for array in operands]
            extent = min(step, shape[0] - start)
            if extent == 1:
                yield from _slabs([array[0] for array in cut], shape[1:], most)
            else:
                yield from _slabs(cut, (extent, *shape[1:]), most)
    elif count:
        yield count, [flat(_for_one_or_all(array, shape)) for array in operands]


def _for_one_or_all(array: Any, shape: tuple[int, ...]) -> Any:
    if array.size == array.shape[-1] or array.shape[:-1] == shape:
        return array
    return numpy.broadcast_to(array, (*shape, array.shape[-1]))
