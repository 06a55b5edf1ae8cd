"""A job is a function of an Engine. It runs on each rank, and its outcomes are put together afterwards."""

from dataclasses import dataclass, field, replace
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._native import Engine
from ._problem import Parameter, Problem, Progress, block_of, indices_of, share_of
from ._result import Error, InputError, NotConverged, Result

Job = Callable[..., Any]


@dataclass(frozen=True)
class Call:
    """A job with all that holds for it alone. Without a job, the parameters are only checked.

    The `blocks` are vectors as columns: "start", "auxiliary", and any that the job takes as keywords. `rows` are
    those of the vectors to keep, which every rank then gets. After the last call, nobody needs the matrices.
    """

    job: Optional[Job]
    parameters: dict[str, Parameter]
    blocks: dict[str, NDArray[Any]] = field(default_factory=dict)
    rows: Any = None
    is_last: bool = False

    def checked(self, own_rows: int, size: int) -> "Call":
        """With the caller's vectors and rows as arrays."""
        blocks = {name: block_of(block, name, own_rows) for name, block in self.blocks.items()}
        if self.rows is not None and not self.parameters.get("Compute Vectors", True):
            raise InputError("rows selects from the vectors, so it does not go with vectors=False.")
        return replace(self, blocks=blocks, rows=None if self.rows is None else indices_of(self.rows, size))

    def share(self, rank: int, ranks: int) -> "Call":
        return replace(self, blocks={name: own[share_of(len(own), rank, ranks)] for name, own in self.blocks.items()})

    def run(self, engine: Engine) -> Any:
        blocks = dict(self.blocks)
        engine.prepare(self.parameters, blocks.pop("start", None), blocks.pop("auxiliary", None))
        engine.keep_rows(self.rows)
        if self.is_last:
            engine.expect_last_solve()
        return self.job and self.job(engine, **blocks)


@dataclass(frozen=True)
class Errand:
    """Work for one process that needs the library, but no solver."""

    work: Callable[[], Any]

    def share(self, _rank: int, _ranks: int) -> "Errand":
        return self

    def run(self, _engine: Engine) -> Any:
        return self.work()


# What the ranks can be told: to take new matrices, to work on them, or to do something else.
Order = Union[Problem, Call, Errand]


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
