"""solve() and count(), and the choice of where a job runs."""

import operator
import sys
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Optional, TypeVar, Union

import numpy as np
from numpy.typing import NDArray

from ._jobs import Job, perform
from ._launch import PROGRESS, launch
from ._machine import ranks_for
from ._problem import Parameter, Problem, problem_of
from ._result import InputError, Result

ProgressOption = Union[bool, Callable[[str], object]]
Value = TypeVar("Value")


@dataclass(frozen=True)
class Venue:
    """Where a job runs, and who hears of it."""

    comm: Any
    ranks: Optional[int]
    progress: ProgressOption

    def run(self, job: Job, a: Any, m: Any, parameters: dict[str, Parameter]) -> Any:
        if self.comm is not None:
            if self.ranks is not None:
                raise InputError("Give comm or ranks, not both.")
            return self._run_in_place(job, self._on_all_ranks(lambda: problem_of(a, m, parameters)))
        problem = problem_of(a, m, parameters)
        for name, rows in (("A", problem.a), ("M", problem.m)):
            if rows is not None and rows.count != rows.size:
                raise InputError(f"{name} is not square: it is {rows.count} x {rows.size}.")
        if self.ranks is not None and operator.index(self.ranks) < 1:
            raise InputError(f"ranks is {self.ranks}, but must be at least 1.")
        return launch(job, problem, self.ranks or ranks_for(problem), self._tell)

    def _tell(self, line: str) -> None:
        if callable(self.progress):
            self.progress(line)
        elif self.progress:
            print(PROGRESS + line, file=sys.stderr, flush=True)

    def _on_all_ranks(self, prepare: Callable[[], Value]) -> Value:
        """A rank that raised alone would leave the others waiting."""
        if not hasattr(self.comm, "py2f"):
            raise TypeError(f"comm must be a communicator of mpi4py, not {type(self.comm).__name__}.")
        failure = None
        try:
            value = prepare()
        except Exception as error:
            failure = error
        for raised in self.comm.allgather(failure):
            if raised is not None:
                raise raised
        return value

    def _run_in_place(self, job: Job, problem: Problem) -> Any:
        whole = all(self.comm.allgather(problem.a.count == problem.a.size))
        own = problem.share(self.comm.rank, self.comm.size) if whole else problem
        outcome = perform(job, own, self.comm.py2f(), self._tell)
        vectors = outcome.vectors
        return outcome.deliver(self._gathered(vectors) if whole and vectors is not None else vectors)

    def _gathered(self, own: NDArray[Any]) -> NDArray[Any]:
        """Vector by vector, since a message holds under 2**31 entries, and a pickled one as many bytes."""
        counts = self.comm.allgather(len(own))
        whole = self._on_all_ranks(lambda: np.empty((sum(counts), own.shape[1]), own.dtype, order="F"))
        for part, vector in zip(own.T, whole.T):
            self.comm.Allgatherv(np.ascontiguousarray(part), (vector, counts))
        return whole


def pair(value: Any, what: str) -> tuple[Any, Any]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise InputError(f"{what}, not {value!r}.") from None
    return first, second


def ends(interval: Any) -> tuple[float, float]:
    lower, upper = pair(interval, "interval must be (lower, upper)")
    return float(lower), float(upper)


def solve(
    A: Any,
    M: Any = None,
    *,
    interval: Optional[tuple[float, float]] = None,
    smallest: Optional[int] = None,
    nearest: Optional[tuple[float, int]] = None,
    above: Optional[tuple[float, int]] = None,
    below: Optional[tuple[float, int]] = None,
    buckling: bool = False,
    vectors: bool = True,
    tol: Optional[float] = None,
    method: Optional[str] = None,
    parameters: Optional[Mapping[str, Parameter]] = None,
    progress: ProgressOption = False,
    ranks: Optional[int] = None,
    comm: Any = None,
) -> Result:
    """Computes eigenpairs of A x = lambda M x, for Hermitian matrices in any sparse format or as arrays.

    Give one of `interval=(lower, upper)`, `smallest=k`, `nearest=(target, k)`, `above=(shift, k)` and
    `below=(shift, k)`. M is positive semidefinite, or None for the identity; with `buckling`, A is positive definite
    instead. `tol` is the backward error, 1e-8 by default, and `parameters` takes any entry of the parameter list.
    `progress` is True, or a function that gets each line.

    The solve runs in `ranks` processes of its own, by default on all cores if the problem is large. With an mpi4py
    `comm` it runs on those ranks instead. Each then passes the whole matrices and gets the whole vectors, or passes
    its consecutive rows and gets those.

    Raises InputError, TooLargeError, or NotConverged with what was found.
    """
    anchored = {"nearest": nearest, "above": above, "below": below}
    if sum(request is not None for request in (interval, smallest, *anchored.values())) != 1:
        raise InputError(
            "Give exactly one of interval=(lower, upper), smallest=k, nearest=(target, k), above=(shift, k) and "
            "below=(shift, k)."
        )
    if interval is not None:
        job = operator.methodcaller("interval", *ends(interval))
    elif smallest is not None:
        job = operator.methodcaller("smallest", operator.index(smallest))
    else:
        name = next(name for name, request in anchored.items() if request is not None)
        value, k = pair(anchored[name], f"{name} must be ({'target' if name == 'nearest' else 'shift'}, k)")
        job = operator.methodcaller(name, float(value), operator.index(k))
    options: dict[str, Optional[Parameter]] = {
        "Problem Type": "buckling" if buckling else None,
        "Compute Vectors": None if vectors else False,
        "Convergence Tolerance": tol,
        "Method": method,
    }
    chosen = {**(parameters or {}), **{name: value for name, value in options.items() if value is not None}}
    result: Result = Venue(comm, ranks, progress).run(job, A, M, chosen)
    return result


def count(
    A: Any,
    M: Any = None,
    *,
    interval: tuple[float, float],
    buckling: bool = False,
    parameters: Optional[Mapping[str, Parameter]] = None,
    progress: ProgressOption = False,
    ranks: Optional[int] = None,
    comm: Any = None,
) -> int:
    """The number of eigenvalues in the closed interval, by inertia. The arguments are as for solve().

    Raises NotConverged, with the range in its message, if rounding leaves the number open.
    """
    chosen = {**(parameters or {}), **({"Problem Type": "buckling"} if buckling else {})}
    return int(Venue(comm, ranks, progress).run(operator.methodcaller("count", *ends(interval)), A, M, chosen))
