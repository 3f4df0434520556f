"""Arrays of any kind, as arrays whose numbers float64 holds exactly. Nothing is rounded."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

try:
    import numpy
except ImportError as error:
    raise ImportError("aqir's float solver needs NumPy; aqir.roots does not") from error

from aqir import _native
from aqir._foreign import is_from
from aqir._numbers import Exact, exact
from aqir._polynomials import Order, converted
from aqir._request import pair

INEXACT = "is not exactly a float64; round it yourself, or use aqir.roots, which takes it exactly"
NO_POLYNOMIALS = (
    "expected numbers, or one polynomial of NumPy's by itself; aqir.roots takes other polynomials"
)

# Every integer below this is a float.
LONG = 2**53


class Role(NamedTuple):
    """What an array is for."""

    # This names one of its numbers in an error.
    name: str
    # With an order, a polynomial may stand for a row of coefficients.
    order: Order | None = None
    # A unit scales all coefficients alike, which moves no root, unless there is a level.
    may_have_unit: bool = False


def float_array(value: Any, role: Role) -> Any:
    """The same numbers in a plain array, which is seldom a copy. A missing one becomes NaN."""
    try:
        floats = _floats(value, role)
    except RecursionError:
        raise ValueError(f"{role.name} is nested too deeply") from None
    return floats if isinstance(floats, numpy.ndarray) else numpy.array(floats, numpy.float64)


def is_flat(array: Any) -> bool:
    """Whether the native module can read an array where it is."""
    return bool(array.dtype == numpy.float64 and array.flags.c_contiguous and array.flags.aligned)


def flat(array: Any) -> Any:
    """A result of `float_array`, as the native module reads it."""
    return (array if is_flat(array) else numpy.array(array, numpy.float64, order="C")).reshape(-1)


def question(equals: Any, interval: Any) -> list[Any]:
    """The levels, and the low and high ends of the ranges."""
    end = Role("an end of the range")
    low, high = (None, None) if interval is None else pair(interval)
    low = float_array(-math.inf if low is None else low, end)
    high = float_array(math.inf if high is None else high, end)
    # One range for all rows is no row's fault.
    if low.ndim == high.ndim == 0:
        _native.check_range(float(low), float(high))
    return [float_array(0.0 if equals is None else equals, Role("a level")), low, high]


def common_shape(rows: tuple[int, ...], asked: list[Any]) -> tuple[int, ...]:
    """The shape to which some rows and a `question` broadcast."""
    levels, low, high = (array.shape for array in asked)
    try:
        return numpy.broadcast_shapes(rows, levels, low, high) if levels + low + high else rows
    except ValueError:
        raise ValueError(
            f"the shapes do not broadcast: the rows have {rows}, equals has {levels}, "
            f"and the ends of the range have {low} and {high}"
        ) from None


def _floats(value: Any, role: Role) -> Any:
    """A float, an array of them, or a list of these. NumPy's own conversion would round."""
    if type(value) is float or type(value) is int and abs(value) < LONG:
        return value
    if type(value) is numpy.ndarray:
        return _from_array(value, role)
    if isinstance(value, str | bytes | bytearray):
        raise TypeError(f"{role.name} must be a real number, not {type(value).__name__}")
    if isinstance(value, Sequence) and not isinstance(value, memoryview):
        return [item if type(item) is float else _floats(item, role) for item in value]
    if role.order and has_own_order(value):
        ascending = _floats(converted(value, role.order), role)
        return ascending if role.order == "ascending" else ascending[::-1]
    if hasattr(type(value), "coeffs") or callable(value) and hasattr(value, "__len__"):
        raise TypeError(NO_POLYNOMIALS)
    if is_from(value, "pandas", "DataFrame"):
        # As one array, its integers would be rounded to the type of its floats.
        columns = [_floats(column, role) for _, column in value.items()]
        return numpy.array(columns, numpy.float64).reshape(value.shape[::-1]).T
    if is_from(getattr(value, "dtype", None), "pandas.api.extensions", "ExtensionDtype"):
        # So would those of a column that can have missing values.
        return [_floats(item, role) for item in value]
    if is_from(value, "pandas.api.typing", "NAType"):
        return math.nan
    if isinstance(value, numpy.ndarray):
        return _from_array(value, role)
    if isinstance(value, memoryview | numpy.generic) or hasattr(value, "__array__"):
        return _from_foreign_array(value, role)
    if hasattr(value, "__len__") or hasattr(value, "__array_interface__"):
        if (items := numpy.asarray(value, object)).ndim:
            return _from_array(items, role)
    return _exact_float(exact(value), role)


def has_own_order(value: Any) -> bool:
    """Whether this is a polynomial object in powers of its variable."""
    return isinstance(value, numpy.poly1d) or is_from(value, "flint", "fmpz_poly", "fmpq_poly")


def _check_unit(unit: Any, role: Role) -> None:
    # Text is only a label.
    if not (role.may_have_unit or unit is None or isinstance(unit, str)):
        raise TypeError(f"{role.name} has a unit, which would be ignored; pass plain numbers")


def _from_foreign_array(value: Any, role: Role) -> Any:
    # This asks the type, since a table would give its column of that name.
    if hasattr(type(value), "units"):
        _check_unit(value.units, role)
    array = numpy.asanyarray(value)
    # A table with columns of several types has become floats before this can check its integers.
    if hasattr(value, "columns") and array.dtype.kind == "f" and (abs(array) >= LONG).any():
        raise ValueError(
            f"converting a {type(value).__name__} may have rounded its integers of 2**53 and more; "
            "pass an array"
        )
    return _from_array(array, role)


def _from_array(array: Any, role: Role) -> Any:
    if type(array) is not numpy.ndarray:
        if numpy.ma.isMA(array):
            mask = numpy.ma.getmaskarray(array)
            return numpy.where(mask, math.nan, _from_array(array.filled(0), role))
        units = [getattr(array, name) for name in ("unit", "units") if hasattr(array, name)]
        if units:
            _check_unit(units[0], role)
        elif type(array).__array_ufunc__ is not numpy.ndarray.__array_ufunc__:
            # A modulus, for one, would move the roots.
            raise TypeError(f"{type(array).__name__} has arithmetic of its own; pass a plain array")
    array, kind = numpy.asarray(array), array.dtype.kind
    if kind == "O":
        floats = _floats(array.tolist(), role) if array.size else array
        return numpy.array(floats, numpy.float64)
    if kind == "c" and not array.imag.any():
        return _from_array(array.real, role)
    if kind not in "biuf":
        raise TypeError(f"{role.name} must be a real number, not {array.dtype}")
    if array.itemsize <= (8 if kind == "f" else 4) or not array.size:
        return array
    if kind != "f" and -LONG < int(array.min()) and int(array.max()) < LONG:
        return array
    with numpy.errstate(over="ignore"):
        floats = array.astype(numpy.float64)
    for value in array[floats != array if kind == "f" else abs(floats) >= LONG]:
        _exact_float(exact(value), role)
    return floats


def _exact_float(number: Exact, role: Role) -> float:
    if isinstance(number, float):
        return number
    if isinstance(number, _native.Root):
        number = number.to_fraction() or "irrational"
    if not isinstance(number, str):
        above, below = number if isinstance(number, tuple) else (number, 1)
        with suppress(OverflowError):
            rounded = above / below
            top, bottom = rounded.as_integer_ratio()
            if top * below == above * bottom:
                return rounded
    raise ValueError(f"{role.name} {INEXACT}")
