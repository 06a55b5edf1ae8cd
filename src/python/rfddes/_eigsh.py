"""A drop-in for scipy.sparse.linalg.eigsh."""

import operator
from functools import partial
from typing import Any, Optional

import numpy as np

from ._jobs import Job
from ._problem import Parameter
from ._result import InputError, NotConverged, Result
from ._solver import ProgressOption, Solver
from ._which import SCORES, Shifted, unshifted

# What tol=0 stands for. ARPACK's machine precision is that of its own recurrence, and not measured on the pencil.
FINEST = 1e-10
COARSEST = 0.1


def job_for(k: float, size: int, sigma: Optional[float], which: str, mode: str) -> Job:
    """As in SciPy, k may be any real number, and is rounded down."""
    if not k >= 1:
        raise InputError(f"k must be at least 1, but is {k}.")
    if which not in (*SCORES, "BE"):
        raise InputError(f"which must be LM, SM, LA, SA or BE, or for a complex A also LR or SR; not {which!r}.")
    if sigma is not None and mode not in ("normal", "buckling", "cayley"):
        raise InputError(f"mode must be normal, buckling or cayley, not {mode!r}.")
    if k >= size:
        return operator.methodcaller("interval", -np.inf, np.inf)
    if sigma is None:
        return partial(unshifted, which, int(k))
    if np.imag(sigma) != 0 or not np.isfinite(sigma) or (sigma == 0 and mode != "normal"):
        raise InputError(f"sigma must be real and finite, and in the modes buckling and cayley not 0; it is {sigma}.")
    return Shifted(which, int(k), float(np.real(sigma)), mode)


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
    skipped. `v0`, `ncv`, `maxiter`, `Minv`, `OPinv` and `rng` only steer ARPACK, and are not used. A and M must have
    entries: a LinearOperator raises TypeError. The last three arguments are those of solve().
    """
    parameters: dict[str, Parameter] = {
        "Convergence Tolerance": min(max(tol, FINEST), COARSEST),
        "Compute Vectors": bool(return_eigenvectors),
    }
    if sigma is not None and mode == "buckling" and M is not None:
        parameters["Problem Type"] = "buckling"
    shape = np.shape(A)
    if np.iscomplexobj(A):  # SciPy passes it on to eigs(), which has these names.
        which = {"LR": "LA", "SR": "SA"}.get(which, which)
    job = job_for(k, shape[1] if len(shape) == 2 else 0, sigma, which, mode)
    try:
        with Solver(A, M, parameters=parameters, progress=progress, ranks=ranks, comm=comm) as solver:
            result: Result = solver._run(job)
    except NotConverged as error:
        from scipy.sparse.linalg import ArpackNoConvergence

        raise ArpackNoConvergence(str(error), error.result.eigenvalues, error.result.eigenvectors) from error

    values, vectors = result.eigenvalues, result.eigenvectors
    if vectors is not None and sigma is not None and mode == "buckling" and M is None:
        vectors = vectors / np.sqrt(np.abs(values))  # This mode normalises them with A.
    single = getattr(A, "dtype", None) in (np.dtype(np.float32), np.dtype(np.complex64))
    if single:
        values = values.astype(np.float32)
    if vectors is None:
        return values
    return values, vectors.astype(np.complex64 if np.iscomplexobj(vectors) else np.float32) if single else vectors
