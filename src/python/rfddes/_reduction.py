"""The reduction of Craig and Bampton (AIAA Journal 6, 1968): static shapes of the boundary, and modes of the rest."""

from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._problem import indices_of, square_matrices
from ._request import solving
from ._result import InputError
from ._solver import Solver


@dataclass(frozen=True)
class Reduction:
    """Dense A and M in the coordinates of `basis`: first the boundary rows as given, then the fixed-boundary modes."""

    A: NDArray[Any]
    M: NDArray[Any]
    basis: NDArray[Any]


def split(boundary: Any, size: int) -> tuple[NDArray[np.int32], NDArray[np.intp]]:
    outer = indices_of(boundary, size, "boundary")
    times = np.bincount(outer, minlength=size)
    if times.max() > 1:
        raise InputError(f"boundary has the row {times.argmax()} more than once.")
    if times.min() > 0:
        raise InputError("boundary has every row, so nothing is left to reduce.")
    return outer, np.flatnonzero(times == 0)


def require_hermitian(matrix: Any, rows: NDArray[np.int32], name: str) -> None:
    """The solver sees only the interior. Exports have ten digits or more."""
    if len(rows) == 0:
        return
    asymmetry = abs(matrix[rows] - matrix[:, rows].conj().T).max(1).toarray()
    if not np.all(asymmetry <= 1e-9 * abs(matrix[rows]).max(1).toarray()) or not np.isfinite(asymmetry).all():
        raise InputError(f"{name} is not symmetric or Hermitian, or not finite, in the rows of the boundary.")


def hermitian_part(matrix: NDArray[Any]) -> NDArray[Any]:
    part: NDArray[Any] = (matrix + matrix.conj().T) / 2
    return part


def craig_bampton(
    A: Any,
    M: Any,
    boundary: Any,
    *,
    interval: Optional[tuple[float, float]] = None,
    smallest: Optional[int] = None,
    **settings: Any,
) -> Reduction:
    """Reduces a pencil to its `boundary` rows and some modes that it has with those rows held.

    The modes are all in the `interval` or the `smallest` ones, ascending and M-orthonormal. With `smallest=0` this is
    static condensation. The `settings` are those of Solver. Raises InputError, also if the boundary leaves the rest
    free to move, and NotConverged.
    """
    if (interval is None) == (smallest is None):
        raise InputError("Give exactly one of interval=(lower, upper) and smallest=k.")
    if settings.get("buckling") or not settings.get("vectors", True):
        raise InputError("A reduction needs modes of vibration with their vectors.")
    solving(interval, smallest)  # Refused before any process starts.
    a, m = square_matrices(A, M)
    outer, inner = split(boundary, a.shape[0])
    require_hermitian(a, outer, "A")
    require_hermitian(m, outer, "M")

    values, modes = np.empty(0), np.empty((len(inner), 0))
    static = np.empty((len(inner), 0))
    with Solver(a[inner][:, inner], m[inner][:, inner], **settings) as solver:
        if smallest != 0:
            result = solver.solve(interval=interval, smallest=smallest)
            assert result.eigenvectors is not None
            values, modes = result.eigenvalues, result.eigenvectors
        try:
            static = solver.solve_shifted(0, -a[inner][:, outer]) if len(outer) > 0 else static
        except InputError as error:
            raise InputError(f"With its boundary held, the structure has no static shapes. {error}") from None

    # The static shapes are in equilibrium, so A couples them to no mode.
    count = len(outer)
    basis = np.zeros((a.shape[0], count + len(values)), np.result_type(a.dtype, m.dtype))
    basis[outer, np.arange(count)] = 1
    basis[inner, :count], basis[inner, count:] = static, modes
    reduced_a = np.diag(np.r_[np.zeros(count), values]).astype(basis.dtype)
    reduced_a[:count, :count] = a[outer] @ basis[:, :count]
    reduced_m = np.eye(len(reduced_a), dtype=basis.dtype)
    reduced_m[:, :count] = basis.conj().T @ (m @ basis[:, :count])
    reduced_m[:count, count:] = reduced_m[count:, :count].conj().T
    return Reduction(hermitian_part(reduced_a), hermitian_part(reduced_m), basis)
