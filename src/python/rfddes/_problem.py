"""Checks the caller's matrices and vectors, and brings the matrices into compressed rows."""

import os
from dataclasses import dataclass
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._petsc import is_petsc, own_rows
from ._result import InputError, TooLargeError

Parameter = Union[bool, int, float, str, "os.PathLike[str]"]
Progress = Optional[Callable[[str], object]]


def share_of(rows: int, rank: int, ranks: int) -> slice:
    return slice(rows * rank // ranks, rows * (rank + 1) // ranks)


@dataclass(frozen=True)
class Rows:
    """Consecutive rows of a matrix of order `size`."""

    size: int
    starts: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: NDArray[Any]

    @property
    def count(self) -> int:
        return len(self.starts) - 1

    def share(self, rank: int, ranks: int) -> "Rows":
        own = share_of(self.count, rank, ranks)
        starts = self.starts[own.start: own.stop + 1]
        entries = slice(starts[0], starts[-1])
        return Rows(self.size, starts - starts[0], self.indices[entries], self.values[entries])


@dataclass(frozen=True)
class Problem:
    a: Rows
    m: Optional[Rows]

    @property
    def dtype(self) -> "np.dtype[Any]":
        return np.result_type(self.a.values, (self.m or self.a).values)

    def check_sizes(self) -> None:
        """The library would say so only when it solves."""
        if self.m is not None and self.m.size != self.a.size:
            raise InputError(f"A and M differ in size: A has {self.a.size} rows and M has {self.m.size}.")

    def check_square(self) -> None:
        """For whole matrices."""
        for name, rows in (("A", self.a), ("M", self.m)):
            if rows is not None and rows.count != rows.size:
                raise InputError(f"{name} is not square: it is {rows.count} x {rows.size}.")
        self.check_sizes()

    def share(self, rank: int, ranks: int) -> "Problem":
        return Problem(self.a.share(rank, ranks), self.m and self.m.share(rank, ranks))


def double_precision(numbers: Any, name: str) -> type:
    if numbers.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {numbers.dtype}.")
    return complex if numbers.dtype.kind == "c" else float


def rows_of(matrix: Any, name: str) -> Rows:
    """Takes any sparse format of SciPy, a dense array or a PETSc matrix, and leaves it unchanged."""
    import scipy.sparse  # The processes that solve start sooner without it.

    if is_petsc(matrix):
        matrix = own_rows(matrix, name)
    if not scipy.sparse.issparse(matrix):
        if hasattr(matrix, "matvec") or callable(matrix):
            raise TypeError(
                f"{name} is an operator without entries. RFDDES factors the pencil, so it needs a sparse matrix or "
                "an array; for a LinearOperator, use eigsh(), which hands it to SciPy."
            )
        matrix = np.asarray(matrix)
    dtype = double_precision(matrix, name)
    if len(matrix.shape) != 2:
        raise InputError(f"{name} must be a matrix, but its shape is {matrix.shape}.")
    try:
        if matrix.dtype != dtype:
            # SciPy's astype() first sorts and sums the entries where they are.
            matrix = (matrix.copy() if scipy.sparse.issparse(matrix) else matrix).astype(dtype)
        rows = scipy.sparse.csr_matrix(matrix)
    except ValueError as error:
        raise InputError(f"{name} is no valid sparse matrix: {error}") from error
    if max(rows.nnz, *rows.shape) > np.iinfo(np.int32).max:
        raise TooLargeError(f"{name} has over 2**31 entries or rows. Spread its rows over a communicator.")
    starts, indices = (np.ascontiguousarray(array, np.int32) for array in (rows.indptr, rows.indices))
    return Rows(rows.shape[1], starts, indices, np.ascontiguousarray(rows.data))


def problem_of(a: Any, m: Any) -> Problem:
    return Problem(rows_of(a, "A"), None if m is None else rows_of(m, "M"))


def square_matrices(a: Any, m: Any) -> tuple[Any, Any]:
    """As whole matrices of SciPy in compressed rows, with the identity for None. Their arrays are copies."""
    import scipy.sparse

    problem = problem_of(a, m)
    problem.check_square()
    size = problem.a.size
    a, m = (
        scipy.sparse.identity(size, format="csr") if rows is None else
        scipy.sparse.csr_matrix((rows.values, rows.indices, rows.starts), (size, size), copy=True)
        for rows in (problem.a, problem.m)
    )
    return a, m


def indices_of(rows: Any, size: int, name: str = "rows") -> NDArray[np.int32]:
    """The rows that `rows` would select as an index of NumPy, from 0."""
    if isinstance(rows, slice):
        return np.arange(*rows.indices(size)).astype(np.int32)
    try:
        chosen = np.atleast_1d(rows)
    except ValueError as error:
        raise InputError(f"{name} must be one list of indices: {error}") from None
    if chosen.ndim > 1:
        raise InputError(f"{name} must be one list of indices, but its shape is {chosen.shape}.")
    if chosen.dtype.kind == "b":
        if len(chosen) != size:
            raise InputError(f"{name} is a mask of {len(chosen)} entries, but A has {size} rows.")
        return np.flatnonzero(chosen).astype(np.int32)
    if chosen.size > 0 and chosen.dtype.kind not in "iu":
        raise InputError(f"{name} must be a list of integers, a mask or a slice, but holds {chosen.dtype}.")
    outside = chosen[(chosen < -size) | (chosen >= size)]
    if outside.size > 0:
        raise InputError(f"{name} has the index {outside[0]}, but A has {size} rows, which count from 0.")
    return np.asarray(chosen.astype(np.int64) % max(size, 1), np.int32)


def block_of(vectors: Any, name: str, rows: int) -> NDArray[Any]:
    """Takes one vector, or several as the columns of an array or of a sparse matrix."""
    block = np.asarray(vectors.toarray() if hasattr(vectors, "toarray") else vectors)
    dtype = double_precision(block, name)
    if block.ndim not in (1, 2) or len(block) != rows:
        raise InputError(
            f"{name} has the wrong size: its shape is {block.shape}, but A has {rows} rows. Give one vector, or "
            "vectors as columns."
        )
    return np.asfortranarray(block[:, None] if block.ndim == 1 else block, dtype)
