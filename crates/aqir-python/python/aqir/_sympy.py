"""SymPy's expressions in the library's notation.

SymPy's own printer would round floats, and cannot print long integers.
"""

from __future__ import annotations

import sys
from typing import Any

from aqir._foreign import binary_text, integer_text

CONSTANTS = {"Pi": "pi", "Exp1": "exp(1)", "GoldenRatio": "((1 + sqrt(5))/2)"}
FUNCTIONS = {"exp", "log", "sin", "cos", "tan", "atan"}


def equation(expression: Any) -> str:
    """A Poly, an expression or an equation, in at most one variable."""
    if expression.is_Poly:
        _check_generators(expression)
        expression = expression.as_expr()
    if len(expression.free_symbols) > 1:
        names = ", ".join(sorted(map(str, expression.free_symbols)))
        raise ValueError(f"there is more than one variable: {names}")
    try:
        return " = ".join(map(_write, expression.args if expression.is_Equality else [expression]))
    except RecursionError:
        raise ValueError("the expression is nested too deeply") from None


def _check_generators(polynomial: Any) -> None:
    """Refuses a Poly whose roots are not those of its expression."""
    domain = polynomial.domain
    while not domain.is_FiniteField and domain.is_Composite:
        domain = domain.domain
    if domain.is_FiniteField or domain.is_FiniteExtension:
        raise ValueError(f"a polynomial over a finite field or ring, {domain}, has no real roots")
    if polynomial.is_univariate and not polynomial.gen.is_Symbol:
        raise ValueError(
            f"this is a polynomial in {polynomial.gen}; to solve for it use a symbol, "
            "or pass its `as_expr()`"
        )
    variables = set().union(*(generator.free_symbols for generator in polynomial.gens))
    if others := polynomial.as_expr().free_symbols - variables:
        raise ValueError(
            f"the coefficients of this polynomial in {polynomial.gens[0]} hold "
            f"{', '.join(sorted(map(str, others)))}; substitute numbers, or pass its `as_expr()`"
        )


def constant(expression: Any) -> tuple[int, int] | float | str:
    """An expression without variables."""
    sympy = sys.modules["sympy"]
    if expression.is_Rational:
        return int(expression.p), int(expression.q)
    if expression in (sympy.oo, -sympy.oo, sympy.nan):
        return float(expression)
    if expression.free_symbols or expression.is_Equality:
        raise TypeError(f"expected a real number, not {expression}")
    return equation(expression)


def _write(node: Any, variable: str = "x") -> str:
    # A class of the user's may have the name of one of SymPy's.
    kind = type(node).__name__ if str(type(node).__module__).startswith("sympy.") else None
    if node.is_Symbol:
        return variable
    if node.is_Rational:
        return f"({integer_text(int(node.p))}/{integer_text(int(node.q))})"
    if node.is_Float:
        is_negative, mantissa, exponent, _ = node._mpf_
        return f"({binary_text(int(-mantissa if is_negative else mantissa), exponent)})"
    if kind in CONSTANTS:
        return CONSTANTS[kind]
    if kind == "AlgebraicNumber":
        return _write(node.as_expr(), variable)
    if kind == "ComplexRootOf":
        return f"CRootOf({_write(node.poly.as_expr(), 't')}, {node.index})"
    # SymPy's odd root of a negative number is complex, whereas the library's is real.
    if node.is_Pow and node.exp.is_number and node.base.is_number and not (node.exp % 1).is_zero:
        if not node.base.is_nonnegative:
            raise ValueError(
                f"{node} is not real in SymPy, or not known to be; use sympy.real_root"
            )
    if node.is_Add or node.is_Mul or node.is_Pow:
        operator = " + " if node.is_Add else "*" if node.is_Mul else "^"
        return f"({operator.join(_write(part, variable) for part in node.args)})"
    if kind in FUNCTIONS and len(node.args) == 1 and not hasattr(node, "name"):
        return f"{kind}({_write(node.args[0], variable)})"
    raise ValueError(f"{node} is not supported in a polynomial with real coefficients")
