"""Runs calls on the ranks of the caller's communicator."""

import copy
from functools import partial
from typing import Any, Callable, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._jobs import Call, perform
from ._native import Engine
from ._problem import Problem, Progress, problem_of

Value = TypeVar("Value")


class InPlace:
    """All members but close() are collective."""

    def __init__(self, comm: Any) -> None:
        if not hasattr(comm, "py2f"):
            raise TypeError(f"comm must be a communicator of mpi4py, not {type(comm).__name__}.")
        self._comm = comm
        self._engine = Engine(comm.py2f())
        self._own: Optional[Problem] = None  # To go back to if new matrices are refused.
        self._is_whole = self._is_loaded = False

    def load(self, a: Any, m: Any) -> None:
        problem = self._on_all_ranks(lambda: problem_of(a, m))
        whole = all(self._comm.allgather(problem.a.count == problem.a.size))
        self._on_all_ranks(problem.check_sizes)
        share = problem.share(self._comm.rank, self._comm.size) if whole else problem
        own = self._on_all_ranks(lambda: copy.deepcopy(share))
        self._is_loaded = False
        perform(own, self._engine, None).deliver(None)
        self._own, self._is_whole, self._is_loaded = own, whole, True

    def run(self, call: Call, progress: Progress) -> Any:
        assert self._own is not None
        size = self._own.a.size
        call = self._on_all_ranks(partial(call.checked, size if self._is_whole else self._own.a.count, size))
        if not self._is_loaded:
            perform(self._own, self._engine, None).deliver(None)
            self._is_loaded = True
        if call.is_last:
            self._own = None
        own = call.share(self._comm.rank, self._comm.size) if self._is_whole else call
        outcome = perform(own, self._engine, progress)
        vectors = outcome.vectors
        is_parted = self._is_whole and call.rows is None and self._comm.size > 1
        return outcome.deliver(self._gathered(vectors) if is_parted and vectors is not None else vectors)

    def close(self) -> None:
        self._engine.close()
        self._own = None

    def _on_all_ranks(self, prepare: Callable[[], Value]) -> Value:
        """A rank that raised alone would leave the others waiting."""
        failure = None
        try:
            value = prepare()
        except Exception as error:
            failure = error
        for raised in self._comm.allgather(failure):
            if raised is not None:
                raise raised
        return value

    def _gathered(self, own: NDArray[Any]) -> NDArray[Any]:
        """Vector by vector, since a message holds under 2**31 entries, and a pickled one as many bytes."""
        counts = self._comm.allgather(len(own))
        whole = self._on_all_ranks(lambda: np.empty((sum(counts), own.shape[1]), own.dtype, order="F"))
        for part, vector in zip(own.T, whole.T):
            self._comm.Allgatherv(np.ascontiguousarray(part), (vector, counts))
        return whole
