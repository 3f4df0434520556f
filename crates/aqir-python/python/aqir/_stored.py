"""Pickles. They name `Definition` and `Root._restore`, which keep their names for ever.

Version 1 has the coefficients from the constant term up, the interval's ends, and the multiplicity.
Version 2 has a `Definition`, the ends, the bits to refine to, and the multiplicity.
"""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from aqir import _native
from aqir._errors import LimitError
from aqir._request import Request

VERSION = 2

# Reducing a fraction takes quadratic time, so an interval with longer ends is stored wider.
LONGEST_END_BITS = 1 << 16

Pair: TypeAlias = tuple[int, int]
Stored: TypeAlias = "list[int | Pair | str] | str"


class Definition:
    """A polynomial, as coefficients from the constant term up or as text. Its roots share it."""

    def __init__(self, stored: Stored, root: _native.Root | None = None) -> None:
        # While this root lives, no other polynomial has the identity that this is filed under.
        self.stored, self.root = stored, root
        if isinstance(stored, str):
            self.polynomial = _native.Polynomial.parse(stored, None, None)
        else:
            self.polynomial = _native.Polynomial.from_ascending(stored, None)

    def __reduce__(self) -> tuple[type[Definition], tuple[Stored]]:
        return Definition, (self.stored,)


# A pickler keeps what it has written alive, and writes one object only once.
_IN_USE: WeakValueDictionary[int, Definition] = WeakValueDictionary()


def _definition(root: _native.Root) -> Definition:
    identity, is_text = root.definition_identity() or (None, False)
    if identity is None:
        return Definition(root.coefficients())
    if (known := _IN_USE.get(identity)) is None:
        stored = root.definition_text() if is_text else root.coefficients()
        known = _IN_USE[identity] = Definition(stored, root.copy())
    return known


def _width_bits(low: Pair, high: Pair) -> int:
    """Enough bits after the point for this width. The ends are binary fractions, or equal."""
    places = max(low[1], high[1]).bit_length()
    below, above = (top << (places - bottom.bit_length()) for top, bottom in (low, high))
    return places - (above - below).bit_length() if above > below else 0


def store(root: _native.Root) -> tuple[Definition, Pair, Pair, int]:
    """What version 2 keeps of a root, but for the multiplicity."""
    try:
        definition = _definition(root)
    except ValueError as error:
        # A coefficient that is a root prints without its index if that cannot be decided.
        raise TypeError(f"this root cannot be pickled: {error}") from None
    low, high = root.interval()
    bits, places = _width_bits(low, high), 64
    while LONGEST_END_BITS < bits and places < bits:
        wider = [(end, 1 << places) for end in root.scaled_interval(places)]
        with suppress(LimitError):
            if (
                definition.polynomial.count_roots(Request(wider[0], wider[1], None, None, None))
                == 1
            ):
                return definition, wider[0], wider[1], bits
        places *= 4
    return definition, low, high, bits


def restore(version: int, *stored: Any) -> tuple[_native.Root, int]:
    """A root and its multiplicity. This proves again that the interval holds one root."""
    if version == 1:
        coefficients, low, high, multiplicity = stored
        definition, bits = Definition(coefficients), _width_bits(low, high)
    elif version == 2:
        definition, low, high, bits, multiplicity = stored
    else:
        raise ValueError(f"this pickle has format {version}, and needs a later aqir")
    options = Request(-math.inf, math.inf, (bits, False), None, None)
    return definition.polynomial.refine([(low, high)], options)[0], multiplicity
