"""The real roots of a polynomial, to any precision, with proof.

>>> import aqir
>>> low, high = aqir.roots("x^2 - 2")
>>> high.decimal(30)
Decimal('1.41421356237309504880168872421')
>>> aqir.roots([1, -3, 2], order="descending") == [1, 2]
True

`roots` is exact, for any kind of polynomial. `float_roots` and `float_first_root` are for arrays of
float coefficients or levels, and `spline_roots` is for SciPy's splines.
"""

import os

from aqir import _native
from aqir._errors import LimitError, TimeLimitError, UndecidedError
from aqir._native import VERSION as __version__
from aqir._native import float_first_root, float_roots
from aqir._root import Root
from aqir._solve import certificate, count_roots, first_root, refine, roots
from aqir._spline_roots import spline_roots

if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_native.wait_for_abandoned_work)

__all__ = [
    "LimitError",
    "Root",
    "TimeLimitError",
    "UndecidedError",
    "__version__",
    "certificate",
    "count_roots",
    "first_root",
    "float_first_root",
    "float_roots",
    "refine",
    "roots",
    "spline_roots",
]
