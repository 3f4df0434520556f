"""The conversions that `float_roots` needs for anything but a plain array of float64."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

try:
    import numpy
except ImportError as error:
    raise ImportError("aqir.float_roots needs NumPy; aqir.roots does not") from error

from aqir import _native
from aqir._foreign import is_from
from aqir._numbers import Exact, exact
from aqir._polynomials import Order, converted
from aqir._request import ends

INEXACT = "is not exactly a float64; round it yourself, or use aqir.roots, which takes it exactly"
NO_POLYNOMIALS = "float_roots takes an array of coefficients; aqir.roots takes polynomials"

# Every integer below this is a float.
LONG = 2**53


def float_array(coefficients: Any, order: Order) -> Any:
    """The same numbers as a contiguous array of float64. A masked or missing one becomes NaN."""
    if isinstance(coefficients, numpy.poly1d):
        raise TypeError(NO_POLYNOMIALS)
    try:
        floats = _floats(coefficients, order)
    except RecursionError:
        raise ValueError("the coefficients are nested too deeply") from None
    return numpy.array(floats, numpy.float64, order="C")


def _floats(value: Any, order: Order) -> Any:
    """A float, an array of them, or a list of these. NumPy's own conversion would round."""
    if type(value) is float or type(value) is int and abs(value) < LONG:
        return value
    if isinstance(value, str | bytes | bytearray):
        raise TypeError(f"the coefficients must be real numbers, not {type(value).__name__}")
    if isinstance(value, Sequence) and not isinstance(value, memoryview):
        return [item if type(item) is float else _floats(item, order) for item in value]
    if isinstance(value, numpy.poly1d) or is_from(value, "flint", "fmpz_poly", "fmpq_poly"):
        ascending = _floats(converted(value, order), order)
        return ascending if order == "ascending" else ascending[::-1]
    if hasattr(type(value), "coeffs") or callable(value) and hasattr(value, "__len__"):
        raise TypeError(NO_POLYNOMIALS)
    if is_from(value, "pandas", "DataFrame"):
        # As one array, its integers would be rounded to the type of its floats.
        columns = [_floats(column, order) for _, column in value.items()]
        return numpy.reshape(columns, value.shape[::-1]).T
    if is_from(getattr(value, "dtype", None), "pandas.api.extensions", "ExtensionDtype"):
        # So would those of a column that can have missing values.
        return [_floats(item, order) for item in value]
    if is_from(value, "pandas.api.typing", "NAType"):
        return math.nan
    if isinstance(value, numpy.ndarray):
        return _from_array(value, order)
    if isinstance(value, memoryview | numpy.generic) or hasattr(value, "__array__"):
        return _from_foreign_array(value, order)
    if hasattr(value, "__len__") or hasattr(value, "__array_interface__"):
        if (items := numpy.asarray(value, object)).ndim:
            return _from_array(items, order)
    return _exact_float(exact(value), "a coefficient")


def _from_foreign_array(value: Any, order: Order) -> Any:
    array = numpy.asanyarray(value)
    # A table with columns of several types has become floats before this can check its integers.
    if hasattr(value, "columns") and array.dtype.kind == "f" and (abs(array) >= LONG).any():
        raise ValueError(
            f"converting a {type(value).__name__} may have rounded its integers of 2**53 and more; "
            "pass an array"
        )
    return _from_array(array, order)


def _from_array(array: Any, order: Order) -> Any:
    if numpy.ma.isMA(array):
        mask = numpy.ma.getmaskarray(array)
        return numpy.where(mask, math.nan, _from_array(array.filled(0), order))
    # A unit scales all coefficients alike, which moves no root. A modulus would.
    has_unit = hasattr(array, "unit") or hasattr(array, "units")
    if type(array).__array_ufunc__ is not numpy.ndarray.__array_ufunc__ and not has_unit:
        raise TypeError(f"{type(array).__name__} has arithmetic of its own; pass a plain array")
    array, kind = numpy.asarray(array), array.dtype.kind
    if kind == "O":
        return numpy.array(_floats(array.tolist(), order)) if array.size else array.astype(float)
    if kind == "c" and not array.imag.any():
        return _from_array(array.real, order)
    if kind not in "biuf":
        raise TypeError(f"the coefficients must be real numbers, not {array.dtype}")
    with numpy.errstate(over="ignore"):
        floats = array.astype(numpy.float64, copy=False)
    if array.itemsize >= 8 and array.dtype != numpy.float64:
        for value in array[floats != array if kind == "f" else abs(floats) >= LONG]:
            _exact_float(exact(value), "a coefficient")
    return floats


def float_range(interval: Any) -> tuple[float, float]:
    """The ends of a range, which must be floats exactly."""
    low, high = ends(interval)
    return _exact_float(low, "an end of the range"), _exact_float(high, "an end of the range")


def _exact_float(number: Exact, role: str) -> float:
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
    raise ValueError(f"{role} {INEXACT}")
