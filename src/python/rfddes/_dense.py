"""eigsh() by LAPACK, for matrices that are full or too small to repay starting a process."""

from functools import partial
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

from ._problem import double_precision
from ._which import Values

Array = NDArray[Any]
Choice = Callable[[Values], NDArray[np.intp]]

TINY = 1000  # Up to this order, LAPACK takes less time than starting a process does.
FULL = 0.05  # With this share of the entries, a sparse factor is full too.
ASYMMETRY = 1e-10  # Of the size of the two rows. From here on the solver has its own rules, and a note.
FEW = 0.1  # Of all vectors. Inverse iteration is quadratic in their number.
APART = 1e-3  # Of the largest eigenvalue. LAPACK's inverse iteration orthogonalises only within this distance.
PIVOT = 1e-6  # Of the diagonal. Below it the matrix may be a semidefinite one that was rounded.


def suits_lapack(*matrices: Any) -> bool:
    import scipy.sparse

    shapes = {np.shape(matrix) for matrix in matrices}
    shape = shapes.pop()
    if shapes or len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        return False
    counts = (matrix.nnz if scipy.sparse.issparse(matrix) else np.count_nonzero(matrix) for matrix in matrices)
    return shape[0] <= TINY or max(counts) >= FULL * shape[0] ** 2


def hermitian_array(matrix: Any, name: str) -> Optional[Array]:
    """None unless it is finite and Hermitian."""
    import scipy.sparse

    array: Array = np.asarray(matrix.toarray() if scipy.sparse.issparse(matrix) else matrix)
    array = array.astype(double_precision(array, name), copy=False)
    sizes = np.sqrt(np.abs(array).sum(axis=1))
    if not np.isfinite(sizes).all():
        return None
    adjoint = array.conj().T
    if np.array_equal(array, adjoint):
        return array
    return (array + adjoint) / 2 if np.all(np.abs(array - adjoint) <= ASYMMETRY * np.outer(sizes, sizes)) else None


def definite_factor(matrix: Array) -> Optional[Array]:
    """The lower Cholesky factor; None unless the matrix is clearly positive definite."""
    import scipy.linalg

    try:
        factor: Array = scipy.linalg.cholesky(matrix, lower=True, check_finite=False)
    except np.linalg.LinAlgError:
        return None
    return factor if np.all(np.abs(factor.diagonal()) ** 2 > PIVOT * matrix.diagonal().real) else None


def tridiagonal_vectors(diagonal: Values, beside: Values, values: Values, chosen: NDArray[np.intp]) -> Array:
    """Inverse iteration is the fastest for a few, and takes them in groups whose eigenvalues are well apart."""
    import scipy.linalg

    solve = partial(scipy.linalg.eigh_tridiagonal, diagonal, beside)
    ascending = np.sort(chosen)
    is_cut = (np.diff(ascending) > 1) & (np.diff(values[ascending]) > APART * np.abs(values).max())
    ranges = [(group[0], group[-1]) for group in np.split(ascending, np.flatnonzero(is_cut) + 1)]
    computed = np.concatenate([np.arange(first, last + 1) for first, last in ranges])
    if len(computed) > FEW * len(values):
        return np.asarray(solve()[1][:, chosen])
    vectors = np.hstack([solve(select="i", select_range=ends)[1] for ends in ranges])
    return np.asarray(vectors[:, np.searchsorted(computed, chosen)])


def standard_pairs(matrix: Array, choose: Choice) -> tuple[Values, Array]:
    """Reads the lower triangle. Its tridiagonal form gives all eigenvalues, and then the chosen vectors alone."""
    import scipy.linalg

    size = len(matrix)
    if size == 1:
        chosen = choose(matrix.real[0])
        return matrix.real[0, chosen], np.ones((1, len(chosen)), matrix.dtype)
    names = ("hetrd", "hetrd_lwork", "unmqr") if np.iscomplexobj(matrix) else ("sytrd", "sytrd_lwork", "ormqr")
    reduce, room_for, reflect = scipy.linalg.get_lapack_funcs(names, (matrix,))
    reflectors, diagonal, beside, scales, _ = reduce(matrix, lower=1, lwork=int(room_for(size, lower=1)[0].real))
    values = scipy.linalg.eigvalsh_tridiagonal(diagonal, beside, lapack_driver="sterf")
    chosen = choose(values)
    if len(chosen) == 0:
        return values[chosen], np.empty((size, 0), matrix.dtype)
    vectors = tridiagonal_vectors(diagonal, beside, values, chosen).astype(matrix.dtype)
    vectors[1:] = reflect("L", "N", reflectors[1:, :-1], scales, vectors[1:], 64 * (len(chosen) + 65))[0]
    return values[chosen], vectors


def generalised_pairs(a: Array, factor: Array, choose: Choice) -> tuple[Values, Array]:
    import scipy.linalg

    name = "hegst" if np.iscomplexobj(a) or np.iscomplexobj(factor) else "sygst"
    reduced, _ = scipy.linalg.get_lapack_funcs(name, (a, factor))(a, factor, lower=1)
    values, vectors = standard_pairs(reduced, choose)
    return values, scipy.linalg.solve_triangular(factor, vectors, "C", lower=True, check_finite=False)


def buckling_pairs(g: Array, factor: Array, choose: Choice) -> tuple[Values, Array]:
    """The reciprocals of the eigenvalues of (G, K). Those of its null space are infinite, and left out."""

    def choose_finite(reciprocals: Values) -> NDArray[np.intp]:
        finite = np.flatnonzero(np.abs(reciprocals) > len(g) * np.finfo(float).eps * np.abs(reciprocals).max())
        finite = finite[np.argsort(1 / reciprocals[finite])]
        return finite[choose(1 / reciprocals[finite])]

    reciprocals, vectors = generalised_pairs(g, factor, choose_finite)
    return 1 / reciprocals, vectors


def is_accurate(a: Array, m: Optional[Array], values: Values, vectors: Array, tol: float) -> bool:
    """LAPACK's errors follow the largest entry, so a penalty can swamp the small eigenvalues. This measures each
    residual against those entries alone that its vector meets."""
    sizes = np.abs(vectors)
    residuals = a @ vectors - (vectors if m is None else m @ vectors) * values
    scales = np.abs(a) @ sizes + (sizes if m is None else np.abs(m) @ sizes) * np.abs(values)
    return bool(np.all(np.abs(residuals).max(axis=0) <= tol * scales.max(axis=0)))


def dense_pairs(A: Any, M: Any, k: int, choose: Choice, buckling: bool, tol: float) -> Optional[tuple[Values, Array]]:
    """The k chosen pairs, ascending. None where LAPACK does not apply or is not accurate: the sparse solver then
    solves the problem, or says what is wrong with it."""
    a = hermitian_array(A, "A")
    m = None if M is None else hermitian_array(M, "M")
    if a is None or (m is None and M is not None):
        return None
    try:
        if m is None:
            values, vectors = standard_pairs(a, choose)
        elif (factor := definite_factor(a if buckling else m)) is None:
            return None
        else:
            values, vectors = buckling_pairs(m, factor, choose) if buckling else generalised_pairs(a, factor, choose)
    except np.linalg.LinAlgError:
        return None
    return (values, vectors) if len(values) == k and is_accurate(a, m, values, vectors, tol) else None
