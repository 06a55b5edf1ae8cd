"""What a solve returns, and what it raises."""

from dataclasses import dataclass, replace
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Result:
    """The eigenvalues ascend. The vectors are the M-orthonormal columns of an n by k array, some rows, or None."""

    eigenvalues: NDArray[np.float64]
    eigenvectors: Optional[NDArray[Any]]
    residuals: NDArray[np.float64]
    report: dict[str, Any]

    @property
    def converged(self) -> bool:
        """Whether the answer is certified, complete and accurate."""
        return bool(self.report["converged"])

    def select(self, pairs: NDArray[np.intp]) -> "Result":
        """The listed pairs. The report stays that of the whole solve."""
        vectors = None if self.eigenvectors is None else self.eigenvectors[:, pairs]
        return replace(self, eigenvalues=self.eigenvalues[pairs], eigenvectors=vectors, residuals=self.residuals[pairs])


class Error(RuntimeError):
    """Any failure of RFDDES."""


class InputError(Error, ValueError):
    """A matrix, an interval or a parameter is not acceptable."""


class TooLargeError(Error, MemoryError):
    """The job does not fit in memory."""


class StorageError(Error, OSError):
    """There is no room for the launcher's temporary files, or to share the matrices or the vectors with the ranks."""


class NotConverged(Error):
    """The answer could not be certified or made accurate. `result` has what was found; after count(), no pairs."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return str(self.result.report["reason"])
