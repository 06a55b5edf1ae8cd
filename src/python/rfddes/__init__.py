"""Every eigenpair of a large sparse Hermitian pencil A x = lambda M x in an interval, with a certified count."""

from ._api import count, solve
from ._eigsh import UncertifiedWarning, eigsh
from ._model import Mesh, Model, participation, read
from ._pictures import plot, write_shapes
from ._reduction import Reduction, craig_bampton
from ._residual_vectors import with_residual_vectors
from ._result import Error, InputError, NotConverged, Result, StorageError, TooLargeError
from ._solver import Solver

__all__ = [
    "Error",
    "InputError",
    "Mesh",
    "Model",
    "NotConverged",
    "Reduction",
    "Result",
    "Solver",
    "StorageError",
    "TooLargeError",
    "UncertifiedWarning",
    "count",
    "craig_bampton",
    "eigsh",
    "participation",
    "plot",
    "read",
    "solve",
    "with_residual_vectors",
    "write_shapes",
]
