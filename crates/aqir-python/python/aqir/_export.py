"""A root as a number of SymPy or mpmath. Both are imported only when they ask for one."""

from __future__ import annotations

import math
from typing import Any

from aqir import _native
from aqir._polynomials import read
from aqir._request import Clock, Request

# Beyond the target's own bits, so that the first interval nearly always rounds one way.
GUARD_BITS = 16


def to_mpmath(root: _native.Root, precision: int, rounding: str) -> Any:
    """The root, correctly rounded to `precision` bits."""
    from mpmath import libmp, mp

    bits = precision + GUARD_BITS
    while True:
        root.refine((bits, True), None)
        # The interval may be far narrower than this needs, and mpmath is slow on long numbers.
        above, below = root.interval()[0]
        places = bits + 2 + below.bit_length() - above.bit_length()
        ends = root.scaled_interval(places)
        rounded = {libmp.from_man_exp(end, -places, precision, rounding) for end in ends}
        if len(rounded) == 1:
            return mp.make_mpf(rounded.pop())
        # Only a fraction can lie on a boundary for ever, and asking for it makes it exact.
        if bits > 4 * precision:
            root.to_fraction()
        bits *= 2


def to_sympy(root: _native.Root) -> Any:
    """The root as an exact expression: a fraction, radicals, or a CRootOf."""
    import sympy

    x = sympy.Symbol("x")
    coefficients = [_constant(value) for value in reversed(root.coefficients())]
    if len(coefficients) == 2:
        return -coefficients[1] / coefficients[0]
    if not all(value.is_algebraic for value in coefficients):
        raise TypeError("SymPy has no exact form for this root; convert it to mpmath.mpf instead")
    polynomial = sympy.Poly(coefficients, x, extension=True)
    if polynomial.domain.is_Algebraic:
        polynomial = polynomial.lift()
    polynomial = polynomial.sqf_part()
    ascending = [(int(value.p), int(value.q)) for value in reversed(polynomial.all_coeffs())]
    up_to_root = Request(-math.inf, root, None, None, None)
    count = _native.Polynomial.from_ascending(ascending, None).count_roots(up_to_root)
    return sympy.rootof(polynomial, count - 1)


def _constant(value: int | tuple[int, int] | str) -> Any:
    """A coefficient. Text comes from the library, whose notation is SymPy's but for two names."""
    import sympy

    if not isinstance(value, str):
        return sympy.Rational(*value) if isinstance(value, tuple) else sympy.Integer(value)

    def kth_root(expression: Any, k: int) -> Any:
        everywhere = Request(-math.inf, math.inf, None, None, None)
        return to_sympy(read(expression, None, Clock(None)).roots(everywhere)[k - 1])

    return sympy.sympify(value, locals={"root": kth_root, "e": sympy.E})
