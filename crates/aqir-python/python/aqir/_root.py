"""A real root that behaves as a Python number."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, overload

from aqir import _export, _stored
from aqir._assumptions import Assumptions
from aqir._errors import UndecidedError
from aqir._format import format_root
from aqir._native import Root as NativeRoot
from aqir._numbers import exact, fraction
from aqir._polynomials import Order, read
from aqir._request import Clock, accuracy, positive


class Root:
    """A real root, known exactly. It is refined as far as each question about it needs.

    It compares exactly with roots and real numbers, hashes as they do, and rounds correctly in
    `float`, `round` and `format`. `sympy.sympify` and `mpmath.mpf` convert it, and it can be a
    coefficient of another polynomial. For arithmetic, convert it first.
    """

    __module__ = "aqir"
    __slots__ = ("_native", "_multiplicity", "_hash")
    _native: NativeRoot
    _multiplicity: int
    _hash: int | None

    def __init__(self) -> None:
        raise TypeError("a Root comes from aqir.roots, aqir.first_root or aqir.refine")

    @classmethod
    def _wrap(cls, native: NativeRoot, multiplicity: int, known_hash: int | None = None) -> Root:
        root = object.__new__(cls)
        root._native, root._multiplicity, root._hash = native, multiplicity, known_hash
        return root

    @classmethod
    def _wrap_all(cls, natives: Iterable[NativeRoot]) -> list[Root]:
        return [cls._wrap(native, native.multiplicity()) for native in natives]

    @property
    def multiplicity(self) -> int:
        """How many times it is a root. Comparisons ignore this."""
        return self._multiplicity

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """A closed interval that holds it and no other root. It narrows as the root is refined."""
        low, high = self._native.interval()
        return fraction(low), fraction(high)

    def decimal(self, digits: int = 20, *, timeout: float | None = None) -> Decimal:
        """The root, correctly rounded to this many significant digits."""
        return Decimal(self._native.to_digits(positive("digits", digits), timeout))

    def fraction(self) -> Fraction | None:
        """The root as a fraction, or None if it is irrational."""
        pair = self._native.to_fraction()
        return fraction(pair) if pair else None

    def refine(
        self, *, digits: int | None = None, bits: int | None = None, timeout: float | None = None
    ) -> Root:
        """Narrows `interval` to `digits` significant digits, or to 2**-bits. Returns the root."""
        wanted = accuracy(digits, bits)
        if wanted is None:
            raise TypeError("refine needs digits or bits")
        self._native.refine(wanted, timeout)
        return self

    def sign_of(
        self, polynomial: Any, *, order: Order | None = None, timeout: float | None = None
    ) -> int:
        """The exact sign of a polynomial, given as for `aqir.roots`, at this root: -1, 0 or 1."""
        clock = Clock(timeout)
        native = read(polynomial, order, clock)
        Assumptions(polynomial).require(self._native, clock)
        return self._native.sign_of(native, clock.left())

    def _compare(self, other: object, relation: Callable[[int, int], bool]) -> Any:
        if isinstance(other, complex):
            is_equal = other.imag == 0 and self == other.real
            return is_equal if relation is operator.eq else NotImplemented
        try:
            number = None if isinstance(other, str) else exact(other)
        except (TypeError, ValueError):
            number = None
        if number is None:
            return NotImplemented
        return number == number and relation(self._native.compare(number), 0)

    def __eq__(self, other: object) -> Any:
        return self._compare(other, operator.eq)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        # A later comparison may still prove that the root is a fraction, so the first answer stays.
        if self._hash is None:
            try:
                value = self.fraction()
            except UndecidedError:
                value = None
            # Equal roots round to the same float.
            self._hash = hash(self._native.to_float() if value is None else value)
        return self._hash

    def __bool__(self) -> bool:
        return self._native.compare(0) != 0

    def __float__(self) -> float:
        value = self._native.to_float()
        if math.isinf(value):
            raise OverflowError("the root is too large for a float")
        return value

    def __floor__(self) -> int:
        return self._native.floor()

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        floor = math.floor(self)
        return floor + (floor < 0 and self != floor)

    __int__ = __trunc__

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> Decimal: ...
    def __round__(self, places: int | None = None) -> int | Decimal:
        if places is not None and operator.index(places) >= 0:
            return Decimal(format(self, f".{places}f"))
        if places is None:
            return int(Decimal(self._native.to_places(0)))
        # Tens and hundreds round alike for every number between two integers.
        floor = math.floor(self)
        return Decimal(int(round(floor + Fraction(self != floor, 2), places)))

    def __neg__(self) -> Root:
        return self._wrap(self._native.negated(), self._multiplicity)

    def __pos__(self) -> Root:
        return self

    def __abs__(self) -> Root:
        return -self if self < 0 else self

    def __str__(self) -> str:
        return self._native.display()

    def __repr__(self) -> str:
        repeated = f", multiplicity={self._multiplicity}" * (self._multiplicity > 1)
        return f"Root({self}{repeated})"

    def __format__(self, specification: str) -> str:
        return format_root(self._native, specification) if specification else str(self)

    def _sympy_(self) -> Any:
        return _export.to_sympy(self._native)

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        return _export.to_mpmath(self._native, precision, rounding)

    def __copy__(self) -> Root:
        return self._wrap(self._native.copy(), self._multiplicity, self._hash)

    def __deepcopy__(self, memo: object) -> Root:
        return self.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        return Root._restore, (_stored.VERSION, *_stored.store(self._native), self._multiplicity)

    @staticmethod
    def _restore(version: int, *stored: Any) -> Root:
        return Root._wrap(*_stored.restore(version, *stored))

    _restore.__func__.__module__ = "aqir"  # type: ignore[attr-defined]
