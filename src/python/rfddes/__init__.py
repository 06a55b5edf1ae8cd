"""Every eigenpair of a large sparse Hermitian pencil A x = lambda M x in an interval, with a certified count."""

from ._api import count, solve
from ._eigsh import eigsh
from ._result import Error, InputError, NotConverged, Result, StorageError, TooLargeError
from ._solver import Solver

__all__ = [
    "Error",
    "InputError",
    "NotConverged",
    "Result",
    "Solver",
    "StorageError",
    "TooLargeError",
    "count",
    "eigsh",
    "solve",
]
