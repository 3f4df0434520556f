"""Python's many kinds of numbers, as the few that the native module takes. Nothing is rounded."""

from __future__ import annotations

import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from aqir import _native, _sympy
from aqir._foreign import binary_text, integer_text, is_from

# A pair is a fraction, and a string is a constant in the library's notation.
Exact: TypeAlias = "int | float | tuple[int, int] | str | _native.Root"

# A float with a larger exponent goes as text, and meets the library's limits before it is expanded.
MODEST_EXPONENT = 2000

MPMATH = "mpmath.ctx_mp_python"
MPMATH_CONSTANTS = {
    "pi": "pi",
    "e = exp(1)": "exp(1)",
    "Golden ratio phi": "(1 + sqrt(5))/2",
    "ln(2)": "log(2)",
    "ln(10)": "log(10)",
    "1 deg = pi / 180": "pi/180",
}


def exact(value: Any) -> Exact:
    """The exact value of any real number, or a TypeError."""
    if isinstance(value, int | float | str):
        return value
    if isinstance(native := getattr(value, "_native", None), _native.Root):
        return native
    for convert in (_standard, _from_numpy, _from_mpmath, _from_flint, _from_others):
        if (number := convert(value)) is not None:
            return number
    raise TypeError(f"expected a real number, not {type(value).__name__}")


def _standard(value: Any) -> Exact | None:
    """The standard library's numbers, and those that declare themselves to be of its kinds."""
    if isinstance(value, Decimal):
        if value.is_zero() or not value.is_finite():
            return math.nan if value.is_nan() else float(value)
        is_modest = max(len(str(value)), abs(value.adjusted())) <= MODEST_EXPONENT
        return value.as_integer_ratio() if is_modest else str(value)
    # NumPy declares a span of time to be an integer.
    if isinstance(value, numbers.Integral) and not is_from(value, "numpy", "timedelta64"):
        return operator.index(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, numbers.Integral):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return _real_part(value)
    return None


def _real_part(value: Any) -> Exact:
    if value.imag != 0:
        raise TypeError(f"expected a real number, not the complex number {value}")
    return exact(value.real)


def _from_numpy(value: Any) -> Exact | None:
    if is_from(value, "numpy", "bool_"):
        return int(value)
    # A subclass of an array may have a mask, a unit or a modulus.
    if is_from(value, "numpy", "ndarray") and type(value).__base__ is object and not value.ndim:
        return exact(value[()])
    return None


def _from_mpmath(value: Any) -> Exact | None:
    # A constant also has the fields of a float, but those are rounded to the current precision.
    if is_from(value, MPMATH, "_constant"):
        if value.name not in MPMATH_CONSTANTS:
            raise TypeError(f"aqir lacks the real number {value.name}; mpmath.mpf would round it")
        return MPMATH_CONSTANTS[value.name]
    if is_from(value, MPMATH, "_mpf"):
        is_negative, mantissa, exponent, _ = value._mpf_
        return (
            _binary(-mantissa if is_negative else mantissa, exponent) if mantissa else float(value)
        )
    return _real_part(value) if is_from(value, MPMATH, "_mpc") else None


def _from_flint(value: Any) -> Exact | None:
    if is_from(value, "flint", "fmpz", "fmpq"):
        return int(value.numerator), int(value.denominator)
    if is_from(value, "flint", "arb", "acb") and not value.is_exact():
        raise ValueError(f"{value} is an interval, not a number; its `mid()` is one")
    if is_from(value, "flint", "arb", "arf"):
        return _binary(*value.man_exp()) if value.is_finite() else float(value)
    return _real_part(value) if is_from(value, "flint", "acb") else None


def _from_others(value: Any) -> Exact | None:
    if is_from(value, "sympy", "Float"):
        is_negative, mantissa, exponent, _ = value._mpf_
        return _binary(-mantissa if is_negative else mantissa, exponent)
    if is_from(value, "sympy", "Basic"):
        return _sympy.constant(value)
    if is_from(value, "gmpy2", "mpfr") and value.is_regular():
        return _binary(*value.as_mantissa_exp())
    # Python defines this method to give a ratio that equals the number exactly.
    if hasattr(value, "as_integer_ratio"):
        try:
            above, below = value.as_integer_ratio()
        except (OverflowError, ValueError):
            return float(value)
        return int(above), int(below)
    return None


def _binary(mantissa: Any, exponent: Any) -> Exact:
    mantissa, exponent = int(mantissa), int(exponent)
    if abs(exponent) > MODEST_EXPONENT:
        return binary_text(mantissa, exponent)
    return mantissa << max(exponent, 0), 1 << max(-exponent, 0)


def text(value: Any) -> str:
    """The exact value of a finite number, in the library's notation."""
    number = exact(value)
    if isinstance(number, float):
        if not math.isfinite(number):
            raise ValueError(f"{number} is not a finite number")
        number = number.as_integer_ratio()
    if isinstance(number, _native.Root):
        raise TypeError("a series cannot have a root as a coefficient")
    if isinstance(number, tuple):
        return "/".join(map(integer_text, number))
    return number if isinstance(number, str) else integer_text(number)


class _Reduced(NamedTuple):
    numerator: int
    denominator: int


numbers.Rational.register(_Reduced)


def fraction(pair: tuple[int, int]) -> Fraction:
    """A fraction that is in lowest terms already. Python's gcd would take quadratic time."""
    reduced: Any = _Reduced(*pair)
    return Fraction(reduced)
