"""What a SymPy symbol assumes of its values, such as `positive=True`."""

from __future__ import annotations

import sys
from typing import Any

from aqir import _native
from aqir._foreign import is_from
from aqir._request import Clock


class Assumptions:
    """The facts about a polynomial's variable that not every real number meets."""

    def __init__(self, polynomial: object) -> None:
        self.facts: dict[str, bool] = {}
        if not is_from(polynomial, "sympy", "Basic"):
            return
        sympy: Any = sys.modules["sympy"]
        sizes = [*map(sympy.Integer, range(1, 10)), sympy.S.Half, sympy.sqrt(2), sympy.pi]
        # One number or more for each combination of SymPy's facts that a real number can have.
        self.examples = {1: sizes, 0: [sympy.S.Zero], -1: [-size for size in sizes]}
        for symbol in polynomial.free_symbols:  # type: ignore[attr-defined]
            for fact, wanted in symbol.assumptions0.items():
                numbers = (number for row in self.examples.values() for number in row)
                known = {getattr(number, f"is_{fact}", None) for number in numbers}
                if None in known or (fact, wanted) == ("commutative", False):
                    raise ValueError(f"aqir cannot honour {fact}={wanted}; use a plain symbol")
                if known != {wanted}:
                    self.facts[fact] = wanted

    def __bool__(self) -> bool:
        return bool(self.facts)

    def admit(self, root: _native.Root, clock: Clock) -> bool:
        """Whether the variable may have this value."""
        if not self.facts:
            return True
        sign = root.compare(0, clock.left())
        if len(verdicts := set(map(self._hold_for, self.examples[sign]))) == 1:
            return verdicts.pop()
        sympy: Any = sys.modules["sympy"]
        # Between two integers, only the facts about fractions and algebraic numbers can differ.
        floor = root.floor(clock.left())
        if root.compare(floor, clock.left()) == 0:
            return self._hold_for(sympy.Integer(floor))
        half, surd, _ = others = self.examples[sign][-3:]
        if len(verdicts := set(map(self._hold_for, others))) == 1:
            return verdicts.pop()
        # A root is proved irrational only if it is algebraic.
        return self._hold_for(surd if root.to_fraction(clock.left()) is None else half)

    def require(self, root: _native.Root, clock: Clock) -> None:
        """Refuses a value that the variable cannot have."""
        if not self.admit(root, clock):
            raise ValueError(f"the assumptions of the symbol rule out the root {root.display()}")

    def _hold_for(self, number: Any) -> bool:
        return all(getattr(number, f"is_{fact}") == wanted for fact, wanted in self.facts.items())
