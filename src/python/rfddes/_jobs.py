"""A job is a function of an Engine. It runs on each rank, and its outcomes are put together afterwards."""

from dataclasses import dataclass, field, replace
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._native import Engine
from ._problem import Parameter, Problem, Progress, share_of
from ._result import Error, NotConverged, Result

Job = Callable[..., Any]


@dataclass(frozen=True)
class Call:
    """A job with all that holds for it alone. Without a job, the parameters are only checked.

    The `blocks` are vectors as columns: "start", "auxiliary", and any that the job takes as keywords.
    """

    job: Optional[Job]
    parameters: dict[str, Parameter]
    blocks: dict[str, NDArray[Any]] = field(default_factory=dict)

    def share(self, rank: int, ranks: int) -> "Call":
        return replace(self, blocks={name: own[share_of(len(own), rank, ranks)] for name, own in self.blocks.items()})

    def run(self, engine: Engine) -> Any:
        blocks = dict(self.blocks)
        engine.prepare(self.parameters, blocks.pop("start", None), blocks.pop("auxiliary", None))
        return self.job and self.job(engine, **blocks)


# What the ranks can be told: to take new matrices, or to work on them.
Order = Union[Problem, Call]


@dataclass(frozen=True)
class Outcome:
    """What an order has returned or raised on one rank, with that rank's rows of any vectors set apart."""

    value: Any = None
    error: Optional[Error] = None
    vectors: Optional[NDArray[Any]] = None

    def deliver(self, vectors: Optional[NDArray[Any]]) -> Any:
        """Returns or raises it, with these as its vectors."""
        if self.error:
            raise self.error
        if not isinstance(self.value, Result):
            return self.value if vectors is None else vectors
        result = replace(self.value, eigenvectors=vectors)
        if not result.converged:
            raise NotConverged(result)
        return result


def perform(order: Order, engine: Engine, progress: Progress) -> Outcome:
    """Collective. The order has this rank's rows."""
    engine.progress = progress
    try:
        if isinstance(order, Problem):
            engine.load(order)
            return Outcome()
        value = order.run(engine)
    except NotConverged as error:
        value = error.result
    except Error as error:
        return Outcome(error=error.with_traceback(None))
    finally:
        engine.progress = None
    if isinstance(value, Result):
        return Outcome(replace(value, eigenvectors=None), vectors=value.eigenvectors)
    return Outcome(vectors=value) if isinstance(value, np.ndarray) else Outcome(value)
