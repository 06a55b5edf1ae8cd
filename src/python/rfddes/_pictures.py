"""The pictures of the program, for a model and its modes."""

import os
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _bridge
from ._model import Model, PathName, absolute, inertia_loads, is_buckling, participation, whole_vectors
from ._result import InputError, Result

PICTURED_MODES = 6  # As in src/pictures/ShapePictures.hpp.


def draw(
    model: Model, result: Result, path: PathName, ending: str, modes: Optional[int], flags: dict[str, bool],
    **more: NDArray[Any]
) -> None:
    """Hands over the first `modes` vectors, or all."""
    if not os.fsdecode(path).lower().endswith(ending):
        raise InputError(f"The name of this file must end in {ending}, unlike {os.fsdecode(path)!r}.")
    arrays = {
        "eigenvalues": result.eigenvalues,
        "residuals": result.residuals,
        "tolerance": result.report["parameters"]["Convergence Tolerance"],
        **more,
    }
    if modes != 0:
        for number, vector in enumerate(whole_vectors(result, model.A.shape[0])[:, :modes].T):
            arrays[f"real.{number}"] = vector.real
            if np.iscomplexobj(vector):
                arrays[f"imaginary.{number}"] = vector.imag
    flags = {**flags, "converged": result.converged, "buckling": is_buckling(result)}
    _bridge.run(False, {
        "path": absolute(path),
        **{name: b"" for name, is_set in flags.items() if is_set},
        **{name: np.ascontiguousarray(array, float) for name, array in arrays.items()},
        **(model.mesh._geometry if model.mesh else {}),
    })


def write_shapes(model: Model, result: Result, path: PathName, *, normalize: str = "mass") -> None:
    """Writes the mesh with the shapes to a .vtu file for ParaView. `normalize="max"` scales each to a largest
    translation of 1. An earlier file is replaced only by a complete one. Raises InputError."""
    if model.mesh is None:
        raise InputError(" ".join(["A .vtu file needs the mesh. Name its deck with mesh=.", *model.notes]))
    if normalize not in ("mass", "max"):
        raise InputError(f"normalize must be 'mass' or 'max', not {normalize!r}.")
    draw(model, result, path, ".vtu", None, {"grid": True, "normalize": normalize == "max"})


def plot(model: Model, result: Result, path: PathName, *, hertz: bool = False) -> None:
    """Draws the spectrum and the residuals to an .svg file; with labels also the effective masses, and with a mesh
    the first mode shapes. `hertz` shows frequencies. Raises InputError."""
    if hertz and is_buckling(result):
        raise InputError("hertz does not go with buckling: load factors are no frequencies.")
    vectors, shares = result.eigenvectors, np.empty((0, 3))
    if vectors is not None and np.isrealobj(vectors) and model.rigid_motions is not None and not is_buckling(result):
        masses = np.sum(model.rigid_motions * inertia_loads(model), 0)[:3]
        shares = np.cumsum(participation(model, result)[:, :3] ** 2, 0) / np.where(masses > 0, masses, np.inf)
    modes = PICTURED_MODES if vectors is not None and model.mesh else 0
    draw(model, result, path, ".svg", modes, {"hertz": hertz}, shares=shares)
