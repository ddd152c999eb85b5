"""Evaluates multivariate polynomials at many points, exactly, over finite fields and rings.

>>> evaluate("3*x^2*y + y + 5", [[1, 2], [3, 4]], ring="GF(65537)", vars="x,y")
array([ 13, 117], dtype=uint64)

`Polynomial` lists the forms that a polynomial may take, and `Options` the keywords that every function accepts.
A long call lets other threads run, and Ctrl-C stops it.
"""
from . import _core
from ._composition import compose
from ._errors import Error, FileError, InputError, LimitError, Note, VerificationError
from ._evaluation import Algorithm, Evaluator, algorithms, evaluate
from ._grids import grid, interpolate
from ._options import Options
from ._polynomial import Polynomial
from ._ring import Ring
from ._tuning import tune

__version__: str = _core.version
__all__ = ["Algorithm", "Error", "Evaluator", "FileError", "InputError", "LimitError", "Note", "Options", "Polynomial",
           "Ring", "VerificationError", "algorithms", "compose", "evaluate", "grid", "interpolate", "tune"]

# Tracebacks then show the public names.
for _kind in (Error, FileError, InputError, LimitError, Note, VerificationError):
    _kind.__module__ = __name__
