"""The solver that lasts."""

import operator
import os
import sys
import threading
import weakref
from contextlib import contextmanager
from functools import partial
from typing import Any, Callable, Iterator, Mapping, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._in_place import InPlace
from ._jobs import Call, Job
from ._native import Engine
from ._petsc import communicator_of
from ._problem import Parameter, Progress
from ._request import ends, parameters_of, solving
from ._result import Error, InputError, Result
from ._workers import Workers

ProgressOption = Union[bool, Callable[[str], object]]
Venue = Union[InPlace, Workers]


def venue_for(ranks: Optional[int], comm: Any) -> Venue:
    if comm is not None and ranks is not None:
        raise InputError("Give comm or ranks, not both.")
    if ranks is not None and operator.index(ranks) < 1:
        raise InputError(f"ranks is {ranks}, but must be at least 1.")
    return Workers(ranks) if comm is None else InPlace(comm)


def close_if_own(venue: Venue, owner: int) -> None:
    """A forked process must leave its parent's ranks alone."""
    if os.getpid() == owner:
        venue.close()


def listener(progress: ProgressOption) -> Progress:
    if callable(progress):
        return progress
    return partial(print, "rfddes:", file=sys.stderr, flush=True) if progress else None


class Solver:
    """Solves one pencil after another, and keeps its processes, its ordering and its last answer in between.

        with rfddes.Solver(K, M) as solver:
            modes = solver.solve(smallest=12)
            solver.update(stiffer, M)
            modes = solver.solve(smallest=12)

    The arguments are those of rfddes.solve(). A setting that is given to a method holds for that call alone. The
    matrices are copied. After any exception, Ctrl-C included, the solver can be used again. With `comm`, all ranks
    make the same calls.
    """

    def __init__(
        self,
        A: Any,
        M: Any = None,
        *,
        buckling: bool = False,
        vectors: bool = True,
        tol: Optional[float] = None,
        method: Optional[str] = None,
        parameters: Optional[Mapping[str, Parameter]] = None,
        progress: ProgressOption = False,
        ranks: Optional[int] = None,
        comm: Any = None,
    ) -> None:
        self._parameters = parameters_of(parameters, buckling or None, None if vectors else False, tol, method)
        self._progress = progress
        self._owner = os.getpid()
        self._lock = threading.RLock()
        self._is_busy = self._is_for_one_call = False
        self._venue = venue_for(ranks, communicator_of(A) if comm is None and ranks is None else comm)
        self._finalizer = weakref.finalize(self, close_if_own, self._venue, self._owner)
        try:
            self.update(A, M)
            self._run(None)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def update(self, A: Any, M: Any = None) -> None:
        """Replaces both matrices, by any others; None is the identity. If this raises, the earlier ones stay."""
        with self._turn():
            self._venue.load(A, M)

    def solve(
        self,
        *,
        interval: Optional[tuple[float, float]] = None,
        smallest: Optional[int] = None,
        nearest: Optional[tuple[float, int]] = None,
        above: Optional[tuple[float, int]] = None,
        below: Optional[tuple[float, int]] = None,
        start: Any = None,
        auxiliary: Any = None,
        rows: Any = None,
        buckling: Optional[bool] = None,
        vectors: Optional[bool] = None,
        tol: Optional[float] = None,
        method: Optional[str] = None,
        parameters: Optional[Mapping[str, Parameter]] = None,
        progress: Optional[ProgressOption] = None,
    ) -> Result:
        """As rfddes.solve(). It starts from the last answer, unless the parameter "Warm Start" is false."""
        job = solving(interval, smallest, nearest=nearest, above=above, below=below)
        chosen = parameters_of(parameters, buckling, vectors, tol, method)
        result: Result = self._run(job, chosen, progress, rows, start=start, auxiliary=auxiliary)
        return result

    def count(
        self,
        *,
        interval: tuple[float, float],
        auxiliary: Any = None,
        buckling: Optional[bool] = None,
        parameters: Optional[Mapping[str, Parameter]] = None,
        progress: Optional[ProgressOption] = None,
    ) -> int:
        """As rfddes.count()."""
        job = operator.methodcaller("count", *ends(interval))
        return int(self._run(job, parameters_of(parameters, buckling), progress, auxiliary=auxiliary))

    def count_below(self, shifts: Any, *, auxiliary: Any = None) -> NDArray[np.int64]:
        """How many eigenvalues lie strictly below each shift, in the order and the shape of the shifts.

        Raises NotConverged if rounding leaves a number open.
        """
        shifts = np.asarray(shifts)
        if shifts.dtype.kind not in "biuf":
            raise InputError(f"The shifts must be real numbers, not {shifts.dtype}.")
        job = operator.methodcaller("count_below", shifts.astype(float).ravel())
        return np.array(self._run(job, auxiliary=auxiliary), np.int64).reshape(shifts.shape)

    def solve_shifted(self, shift: float, B: Any) -> NDArray[Any]:
        """X with (A - shift M) X = B, for a vector or a matrix B. The factor is kept for the next call.

        Raises InputError if the shift is on an eigenvalue.
        """
        if np.imag(shift) != 0:
            raise InputError(f"The shift must be real, but is {shift}.")
        if B is None:
            raise TypeError("B must hold numbers, not None.")
        solutions: NDArray[Any] = self._run(partial(Engine.solve_shifted, shift=float(np.real(shift))), B=B)
        return solutions[:, 0] if np.ndim(B) == 1 else solutions

    def close(self) -> None:
        """Ends the processes, and frees the memory. It may be called again."""
        if os.getpid() == self._owner and self._finalizer.alive:
            with self._turn():
                self._finalizer.detach()
                self._venue.close()

    def _for_one_call(self) -> "Solver":
        """Lets the next call free all that only a later one would need."""
        self._is_for_one_call = True
        return self

    def _run(
        self,
        job: Optional[Job],
        parameters: Optional[dict[str, Parameter]] = None,
        progress: Optional[ProgressOption] = None,
        rows: Any = None,
        **blocks: Any,
    ) -> Any:
        given = {name: block for name, block in blocks.items() if block is not None}
        call = Call(job, {**self._parameters, **(parameters or {})}, given, rows, self._is_for_one_call)
        with self._turn():
            return self._venue.run(call, listener(self._progress if progress is None else progress))

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Another thread waits for its turn."""
        if os.getpid() != self._owner:
            raise Error("This Solver belongs to the process that made it. Make another after the fork.")
        with self._lock:
            if not self._finalizer.alive:
                raise InputError("This Solver has been closed.")
            if self._is_busy:
                raise Error("This Solver is in the middle of a call, so its progress function cannot use it.")
            try:
                self._is_busy = True
                yield
            finally:
                self._is_busy = False
