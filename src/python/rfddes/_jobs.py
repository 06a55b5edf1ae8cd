"""A job is a function of an Engine. It runs on each rank, and its outcomes are put together afterwards."""

from dataclasses import dataclass, replace
from typing import Any, Callable, Optional

from numpy.typing import NDArray

from ._native import Engine
from ._problem import Problem, Progress
from ._result import Error, NotConverged, Result

Job = Callable[[Engine], Any]


@dataclass(frozen=True)
class Outcome:
    """What a job has returned or raised on one rank, with that rank's rows of any vectors set apart."""

    value: Any = None
    error: Optional[Error] = None
    vectors: Optional[NDArray[Any]] = None

    def deliver(self, vectors: Optional[NDArray[Any]]) -> Any:
        """Returns or raises it, with these as its vectors."""
        if self.error:
            raise self.error
        if not isinstance(self.value, Result):
            return self.value
        result = replace(self.value, eigenvectors=vectors)
        if not result.converged:
            raise NotConverged(result)
        return result


def perform(job: Job, problem: Problem, comm: int, progress: Progress) -> Outcome:
    """Collective."""
    try:
        engine = Engine(problem, comm, progress)
        try:
            engine.load()
            value = job(engine)
        finally:
            engine.close()
    except NotConverged as error:
        value = error.result
    except Error as error:
        return Outcome(error=error)
    if isinstance(value, Result):
        return Outcome(replace(value, eigenvectors=None), vectors=value.eigenvectors)
    return Outcome(value)
