"""What the conversions of other libraries' objects share. No such library is imported here."""

from __future__ import annotations

import sys

# Python prints a longer integer in quadratic time, and may be set to refuse it.
MOST_DECIMAL_BITS = 2000


def is_from(value: object, module: str, *classes: str) -> bool:
    """Whether `value` has one of these classes. If the module was never imported, it cannot."""
    found = [getattr(sys.modules.get(module), name, None) for name in classes]
    return isinstance(value, tuple(kind for kind in found if kind))


def integer_text(integer: int) -> str:
    """An integer in the library's notation, in linear time: a long one is a hexadecimal float."""
    return str(int(integer)) if integer.bit_length() <= MOST_DECIMAL_BITS else f"{integer:#x}p0"


def binary_text(mantissa: int, exponent: int) -> str:
    """The number mantissa * 2**exponent in the library's notation."""
    return f"{integer_text(mantissa)}*2^({integer_text(exponent)})"
