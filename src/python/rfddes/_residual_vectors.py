"""Residual vectors: what some modes lack of the static response to given loads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._model import is_buckling, whole_vectors
from ._problem import block_of, square_matrices
from ._reduction import hermitian_part
from ._result import InputError, Result
from ._solver import Solver

Array = NDArray[Any]

# Modes are orthogonal to 1e-9, so a part of a load or of a response below this share may be their error alone.
NEGLIGIBLE = 1e-8


def without(vectors: Array, basis: Array, duals: Array) -> Array:
    """Less their parts along the basis, which the duals measure. The second pass removes the rounding of the first."""
    for _ in range(2):
        vectors = vectors - basis @ (duals.conj().T @ vectors)
    return vectors


def independent(loads: Array, modes: Array, inertia: Array) -> Array:
    """Those loads whose parts beyond the inertia forces of the modes are independent."""
    import scipy.linalg

    sizes = np.linalg.norm(loads, axis=0)
    loads = loads[:, sizes > 0] / sizes[sizes > 0]
    if loads.shape[1] == 0:
        return loads
    _, triangle, order = scipy.linalg.qr(without(loads, inertia, modes), mode="economic", pivoting=True)
    return loads[:, order[: np.count_nonzero(abs(triangle.diagonal()) > NEGLIGIBLE)]]


def elastic_response(solver: Solver, a: Any, m: Any, result: Result, loads: Array) -> Array:
    """For a free structure: the static response beyond the modes, by iteration with a shift below its rigid ones."""
    modes = whole_vectors(result, a.shape[0])
    inertia = m @ modes
    rounding = np.finfo(float).eps * np.max(abs(a.diagonal()) @ abs(modes) ** 2, initial=0)
    # Each step gains the ratio of this shift to the lowest mode that is left out.
    shift = -max(1e-3 * np.max(abs(result.eigenvalues), initial=0), 1e4 * rounding)
    loads, response = without(loads, inertia, modes), np.zeros_like(loads)
    most_steps = 30 if shift < 0 else 0
    for _ in range(most_steps):
        before = response
        response = without(solver.solve_shifted(shift, loads - shift * (m @ before)), modes, inertia)
        if np.all(np.linalg.norm(response - before, axis=0) <= NEGLIGIBLE * np.linalg.norm(response, axis=0)):
            return response
    raise InputError("A is singular, and the result lacks some of its rigid modes, so the loads have no static answer.")


def orthonormalised(vectors: Array, m: Any, modes: Array) -> Array:
    inertia = m @ modes
    mass_sizes = abs(m.diagonal()).max()
    for j in range(vectors.shape[1]):
        earlier = vectors[:, :j]
        vector = vectors[:, j]
        for _ in range(2):
            vector = without(without(vector, modes, inertia), earlier, m @ earlier)
        mass = np.vdot(vector, m @ vector).real
        if not mass > np.finfo(float).eps * mass_sizes * np.vdot(vector, vector).real:
            raise InputError("What the modes lack of the response to a load has no mass, so it is no residual vector.")
        vectors[:, j] = vector / np.sqrt(mass)
    return vectors


def with_residual_vectors(
    A: Any, M: Any, result: Result, loads: Any, **settings: Any
) -> tuple[NDArray[np.float64], Array]:
    """The values and the vectors of the modes, followed by one more of each for every independent load.

    All are M-orthonormal and A-orthogonal, and together they give the static response to the loads exactly. `loads` is
    one vector, or vectors as columns. One that the modes already span adds nothing. For a free structure, the result
    must have all rigid modes. The `settings` are those of Solver. Raises InputError.
    """
    if is_buckling(result):
        raise InputError("Residual vectors need modes of vibration, not those of buckling.")
    a, m = square_matrices(A, M)
    values, modes = result.eigenvalues, whole_vectors(result, a.shape[0])
    loads = block_of(loads, "loads", a.shape[0])
    if not np.isfinite(loads).all():
        raise InputError("loads has an entry that is not finite.")
    loads = independent(loads, modes, m @ modes)
    if loads.shape[1] == 0:
        return values.copy(), modes.copy()
    with Solver(a, m, **settings) as solver:
        try:
            response = solver.solve_shifted(0, loads)
        except InputError:  # Any other cause than a singular A is raised again there.
            response = elastic_response(solver, a, m, result, loads)
    extra = orthonormalised(response, m, modes)
    extra_values, rotation = np.linalg.eigh(hermitian_part(extra.conj().T @ (a @ extra)))
    extra = extra @ rotation

    # The errors of the modes couple them to the new vectors. Rotations by these tiny angles undo that. Between equal
    # values the angle is larger and the coupling of no account.
    coupling, gaps = (a @ extra).conj().T @ modes, extra_values[:, None] - values
    angles = np.divide(coupling, gaps, out=np.zeros_like(coupling), where=abs(coupling) < 1e-5 * abs(gaps))
    return np.r_[values, extra_values], np.hstack([modes - extra @ angles, extra + modes @ angles.conj().T])
