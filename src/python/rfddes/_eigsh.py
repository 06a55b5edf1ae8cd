"""A drop-in for scipy.sparse.linalg.eigsh."""

import operator
import warnings
from functools import partial
from typing import Any, Optional

import numpy as np

from ._dense import Choice, dense_pairs, suits_lapack
from ._jobs import Job
from ._petsc import is_petsc
from ._result import Error, InputError, NotConverged, Result, TooLargeError
from ._solver import ProgressOption, Solver, listener
from ._which import SCORES, Shifted, Values, chosen_unshifted, unshifted

# What tol=0 stands for. ARPACK's machine precision is that of its own recurrence, and not measured on the pencil.
FINEST = 1e-10
COARSEST = 0.1


class UncertifiedWarning(UserWarning):
    """eigsh() has passed the problem on to SciPy, which may skip eigenvalues."""


def is_operator(matrix: Any) -> bool:
    """Whatever SciPy can apply but RFDDES cannot read. The arrays of the package `sparse` are among them."""
    import scipy.sparse

    is_foreign = type(matrix).__module__.partition(".")[0] == "sparse"
    return is_foreign or (hasattr(matrix, "matvec") and not scipy.sparse.issparse(matrix))


def request_for(k: float, size: int, sigma: Optional[float], which: str, mode: str) -> tuple[Job, Choice]:
    """The job for the sparse solver, and the same as a choice among all eigenvalues.

    As in SciPy, k may be any real number, and is rounded down.
    """
    if not k >= 1:
        raise InputError(f"k must be at least 1, but is {k}.")
    if which not in (*SCORES, "BE"):
        raise InputError(f"which must be LM, SM, LA, SA or BE, or for a complex A also LR or SR; not {which!r}.")
    if sigma is not None and mode not in ("normal", "buckling", "cayley"):
        raise InputError(f"mode must be normal, buckling or cayley, not {mode!r}.")
    if k >= size:
        return operator.methodcaller("interval", -np.inf, np.inf), lambda values: np.arange(len(values))
    if sigma is None:
        return partial(unshifted, which, int(k)), partial(chosen_unshifted, which, int(k))
    if np.imag(sigma) != 0 or not np.isfinite(sigma) or (sigma == 0 and mode != "normal"):
        raise InputError(f"sigma must be real and finite, and in the modes buckling and cayley not 0; it is {sigma}.")
    shifted = Shifted(which, int(k), float(np.real(sigma)), mode)
    return shifted, shifted.chosen


def is_hermitian(matrix: Any) -> bool:
    """To the digits of single precision, and with finite entries."""
    import scipy.sparse

    rows = scipy.sparse.csr_matrix(matrix)
    return rows.shape[0] == rows.shape[1] and bool(abs(rows - rows.conj().T).max() <= 1e-6 * abs(rows).max() < np.inf)


def suits_scipy(error: Error, buckling: bool, matrices: list[Any]) -> bool:
    """Whether the problem that RFDDES has failed on is a valid one for SciPy, whose buckling allows a singular A."""
    if isinstance(error, InputError):
        return buckling and all(map(is_hermitian, matrices))
    return isinstance(error, (TooLargeError, NotConverged))


def no_convergence(error: NotConverged) -> Exception:
    """The exception that programs written for SciPy catch."""
    from scipy.sparse.linalg import ArpackNoConvergence

    failure: Exception = ArpackNoConvergence(str(error), error.result.eigenvalues, error.result.eigenvectors)
    return failure


def in_precision_of(matrix: Any, values: Values, vectors: Any) -> Any:
    """What eigsh returns: the values, with the vectors if there are any."""
    single = getattr(matrix, "dtype", None) in (np.dtype(np.float32), np.dtype(np.complex64))
    if single:
        values = values.astype(np.float32)
    if vectors is None:
        return values
    return values, vectors.astype(np.complex64 if np.iscomplexobj(vectors) else np.float32) if single else vectors


def eigsh(
    A: Any,
    k: float = 6,
    M: Any = None,
    sigma: Optional[float] = None,
    which: str = "LM",
    v0: Any = None,
    ncv: Optional[int] = None,
    maxiter: Optional[int] = None,
    tol: float = 0,
    return_eigenvectors: bool = True,
    Minv: Any = None,
    OPinv: Any = None,
    mode: str = "normal",
    rng: Any = None,
    *,
    progress: ProgressOption = False,
    ranks: Optional[int] = None,
    comm: Any = None,
) -> Any:
    """Returns k eigenvalues w, ascending, and with `return_eigenvectors` also the n by k array of their vectors.

    `which`, `sigma` and `mode` select the eigenvalues that they do in SciPy, and inertia certifies that none is
    skipped. `v0`, `ncv`, `maxiter`, `Minv`, `OPinv` and `rng` only steer ARPACK, and are not used. The last three
    arguments are those of solve(). Without `ranks` and `comm`, LAPACK solves a dense or tiny problem.

    SciPy's eigsh gets the whole call, after an UncertifiedWarning, if A or M is a LinearOperator, or if RFDDES cannot
    solve a problem that is valid for SciPy.
    """

    def by_scipy(cause: str) -> Any:
        import scipy.sparse.linalg

        warnings.warn(
            "rfddes.eigsh has passed the call on to SciPy, so the answer is not certified: eigenvalues may be "
            f"missing. {cause}",
            UncertifiedWarning,
            stacklevel=3,
        )
        newer = {} if rng is None else {"rng": rng}
        return scipy.sparse.linalg.eigsh(
            A, k, M, sigma, which, v0, ncv, maxiter, tol, return_eigenvectors, Minv, OPinv, mode, **newer
        )

    if is_operator(A) or is_operator(M):
        return by_scipy("An operator has no entries. Give A and M as sparse matrices to have the answer certified.")

    shape = A.getSize() if is_petsc(A) else np.shape(A)
    size = shape[1] if len(shape) == 2 else 0
    if not is_petsc(A) and np.iscomplexobj(A):  # SciPy passes it on to eigs(), which has these names.
        which = {"LR": "LA", "SR": "SA"}.get(which, which)
    job, choose = request_for(k, size, sigma, which, mode)
    accuracy = min(max(tol, FINEST), COARSEST)
    buckling = sigma is not None and mode == "buckling" and M is not None
    matrices = [A] if M is None else [A, M]
    pairs: Optional[tuple[Values, Any]] = None
    is_scipys_call = ranks is None and comm is None and not any(map(is_petsc, matrices))
    if is_scipys_call and suits_lapack(*matrices):
        if say := listener(progress):
            say(f"Solving for all {size} eigenvalues with LAPACK")
        pairs = dense_pairs(A, M, int(min(k, size)), choose, buckling, accuracy)
    if pairs is None:
        settings: dict[str, Any] = {"buckling": buckling, "vectors": bool(return_eigenvectors), "tol": accuracy}
        try:
            with Solver(A, M, **settings, progress=progress, ranks=ranks, comm=comm) as solver:
                result: Result = solver._run(job)
        except Error as error:
            if is_scipys_call and suits_scipy(error, buckling, matrices):
                return by_scipy(f"RFDDES could not solve it: {error}")
            if isinstance(error, NotConverged):
                raise no_convergence(error) from error
            raise
        pairs = result.eigenvalues, result.eigenvectors

    values, vectors = pairs[0], pairs[1] if return_eigenvectors else None
    if vectors is not None and sigma is not None and mode == "buckling" and M is None:
        vectors = vectors / np.sqrt(np.abs(values))  # This mode normalises them with A.
    return in_precision_of(A, values, vectors)
