"""Python's many kinds of polynomials, as the library's."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, TypeAlias

from aqir import _native, _sympy
from aqir._foreign import is_from
from aqir._numbers import exact, text
from aqir._request import Clock

Order: TypeAlias = Literal["ascending", "descending"]

SERIES = ["Polynomial", "Chebyshev", "Legendre", "Hermite", "HermiteE", "Laguerre"]
EVALUATORS = ["__call__", "_val"]
NEEDS_ORDER = (
    'a list of coefficients needs order="descending" (the leading one first, as for '
    'numpy.roots) or order="ascending" (the constant term first)'
)


def read(polynomial: Any, order: Order | None, clock: Clock) -> _native.Polynomial:
    """Only a bare list of coefficients needs `order`. Every other kind tells its own."""
    if order not in (None, "ascending", "descending"):
        raise ValueError(f'order must be "ascending" or "descending", not {order!r}')
    if isinstance(polynomial, str):
        is_descending = None if order is None else order == "descending"
        parsed = _native.Polynomial.parse(polynomial, is_descending, clock.left())
        for warning in parsed.warnings():
            warn(warning)
        return parsed
    coefficients = None if isinstance(polynomial, list | tuple) else converted(polynomial, order)
    if isinstance(coefficients, str):
        return _native.Polynomial.parse(coefficients, None, clock.left())
    if coefficients is None:
        coefficients = _listed(polynomial)
        if order is None:
            raise TypeError(NEEDS_ORDER)
        if order == "descending":
            coefficients.reverse()
    numbers = [exact(value) for value in coefficients]
    return _native.Polynomial.from_ascending(numbers, clock.left())


def warn(message: str) -> None:
    """Warns at the line that called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def converted(polynomial: Any, order: Order | None) -> list[Any] | str | None:
    """Another library's polynomial, as coefficients from the constant term up or else as text."""
    if is_from(polynomial, "numpy", "poly1d"):
        check_object(polynomial, sys.modules["numpy"].poly1d, "descending", order)
        return list(polynomial.coeffs[::-1])
    if is_from(polynomial, "flint", "fmpz_poly", "fmpq_poly"):
        check_object(polynomial, type(polynomial), "ascending", order)
        return list(polynomial.coeffs())
    if is_from(polynomial, "sympy", "Poly") and polynomial.is_univariate:
        if polynomial.gen.is_Symbol and (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
            return list(polynomial.all_coeffs()[::-1])
    if is_from(polynomial, "sympy", "Basic"):
        return _sympy.equation(polynomial)
    for name in SERIES:
        if is_from(polynomial, "numpy.polynomial", name):
            base = getattr(sys.modules["numpy.polynomial"], name)
            check_object(polynomial, base, "ascending", order)
            parts = polynomial.coef, polynomial.domain, polynomial.window
            weights, domain, window = (", ".join(map(text, part)) for part in parts)
            return f"{name}([{weights}], domain=[{domain}], window=[{window}])"
    return None


def check_object(polynomial: Any, base: type, own_order: Order, order: Order | None) -> None:
    """Refuses a subclass whose values need not be those of its coefficients."""
    kind = type(polynomial)
    if is_from(polynomial, "scipy.special._orthogonal", "orthopoly1d"):
        raise TypeError(
            "SciPy rounds the coefficients of an orthogonal polynomial, and that loses roots; "
            f'name it in text, such as "legendre({polynomial.order}, x)"'
        )
    if any(getattr(kind, name, None) is not getattr(base, name, None) for name in EVALUATORS):
        raise TypeError(
            f"{kind.__name__} computes its values in its own way; if its coefficients say it all, "
            f"convert it to {base.__name__}"
        )
    if order not in (None, own_order):
        warn(f'order="{order}" does not apply: a {kind.__name__} has its own, which is {own_order}')


def _listed(polynomial: Any) -> list[Any]:
    # Other polynomials can be iterated too, but their order and their numbers are not known here.
    is_polynomial = callable(polynomial) or hasattr(polynomial, "coeffs")
    is_unordered = isinstance(polynomial, Set | Mapping | bytes | bytearray)
    if is_unordered or is_polynomial or not isinstance(polynomial, Iterable):
        raise TypeError(
            f"expected a polynomial or its coefficients, not {type(polynomial).__name__}"
        )
    if getattr(polynomial, "ndim", 1) != 1 or min(_matrix_shape(polynomial)) > 1:
        raise TypeError("the coefficients must have one dimension; float_roots takes many rows")
    return list(polynomial)


def _matrix_shape(value: Any) -> tuple[int, int]:
    """The matrices of SymPy, mpmath and python-flint give all their entries as one sequence."""
    if hasattr(value, "nrows") and hasattr(value, "ncols"):
        return value.nrows(), value.ncols()
    return (value.rows, value.cols) if hasattr(value, "cols") else (1, 1)
