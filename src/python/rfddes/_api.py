"""solve() and count(): a Solver for one call."""

from typing import Any, Mapping, Optional

from ._problem import Parameter
from ._request import ends, solving
from ._result import Result
from ._solver import ProgressOption, Solver


def solve(
    A: Any,
    M: Any = None,
    *,
    interval: Optional[tuple[float, float]] = None,
    smallest: Optional[int] = None,
    nearest: Optional[tuple[float, int]] = None,
    above: Optional[tuple[float, int]] = None,
    below: Optional[tuple[float, int]] = None,
    start: Any = None,
    auxiliary: Any = None,
    rows: Any = None,
    buckling: bool = False,
    vectors: bool = True,
    tol: Optional[float] = None,
    method: Optional[str] = None,
    parameters: Optional[Mapping[str, Parameter]] = None,
    progress: ProgressOption = False,
    ranks: Optional[int] = None,
    comm: Any = None,
) -> Result:
    """Computes eigenpairs of A x = lambda M x, for Hermitian matrices in any sparse format, as arrays or of PETSc.

    Give one of `interval=(lower, upper)`, `smallest=k`, `nearest=(target, k)`, `above=(shift, k)` and
    `below=(shift, k)`. M is positive semidefinite, or None for the identity; with `buckling`, A is positive definite
    instead. `tol` is the backward error, 1e-8 by default, and `parameters` takes any entry of the parameter list.
    `progress` is True, or a function that gets each line.

    `start` and `auxiliary` are a vector, or vectors as columns. A start of any quality changes the time, never the
    answer. The solve keeps to the M-orthogonal complement of the auxiliary vectors.

    With `rows`, which are indices, a mask or a slice, the vectors are only `eigenvectors[rows]`, and memory does not
    grow with their number.

    The solve runs in `ranks` processes of its own, by default on all cores if the problem is large. With an mpi4py
    `comm` it runs on those ranks instead. Each then passes the whole matrices and gets the whole vectors, or passes
    its consecutive rows and gets those. A PETSc matrix on several ranks brings its own communicator.

    Raises InputError, TooLargeError, or NotConverged with what was found.
    """
    solving(interval, smallest, nearest=nearest, above=above, below=below)  # Refused before any process starts.
    with Solver(
        A,
        M,
        buckling=buckling,
        vectors=vectors,
        tol=tol,
        method=method,
        parameters=parameters,
        progress=progress,
        ranks=ranks,
        comm=comm,
    ) as solver:
        return solver._for_one_call().solve(
            interval=interval,
            smallest=smallest,
            nearest=nearest,
            above=above,
            below=below,
            start=start,
            auxiliary=auxiliary,
            rows=rows,
        )


def count(
    A: Any,
    M: Any = None,
    *,
    interval: tuple[float, float],
    auxiliary: Any = None,
    buckling: bool = False,
    parameters: Optional[Mapping[str, Parameter]] = None,
    progress: ProgressOption = False,
    ranks: Optional[int] = None,
    comm: Any = None,
) -> int:
    """The number of eigenvalues in the closed interval, by inertia. The arguments are as for solve().

    Raises NotConverged, with the range in its message, if rounding leaves the number open.
    """
    interval = ends(interval)
    with Solver(A, M, buckling=buckling, parameters=parameters, progress=progress, ranks=ranks, comm=comm) as solver:
        return solver._for_one_call().count(interval=interval, auxiliary=auxiliary)
