"""A model from the files that the program reads, and the participation factors of its modes."""

import os
from dataclasses import dataclass, field
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _bridge
from ._result import InputError, Result

PathName = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Mesh:
    """The ascending numbers of a deck's nodes, their coordinates, and its node sets by their names in capitals."""

    nodes: NDArray[np.int64]
    points: NDArray[np.float64]
    sets: dict[str, NDArray[np.int64]]
    _geometry: dict[str, _bridge.Bytes] = field(repr=False)


@dataclass(frozen=True)
class Model:
    """A and M are sparse, with both triangles; M is None for the identity.

    `labels` has the node and the direction of each row, if the files say. Then `rigid_motions` has the value of each
    row under a translation along x, y and z, and with a mesh also under a rotation about them. `notes` say how the
    files were understood.
    """

    A: Any
    M: Any
    labels: Optional[NDArray[np.int64]]
    rigid_motions: Optional[NDArray[np.float64]]
    mesh: Optional[Mesh]
    notes: list[str]

    def rows(self, nodes: Any) -> NDArray[np.intp]:
        """The ascending rows of some nodes, or of the deck's set with that name."""
        if self.labels is None:
            raise InputError("The model has no labels. Name a file of them with dofs=.")
        if isinstance(nodes, str):
            if self.mesh is None or nodes.upper() not in self.mesh.sets:
                names = ", ".join(self.mesh.sets) if self.mesh else "unknown without a mesh"
                raise InputError(f"There is no node set {nodes!r}. The sets are {names or 'none'}.")
            nodes = self.mesh.sets[nodes.upper()]
        strangers = np.setdiff1d(nodes, np.r_[self.labels[:, 0], self.mesh.nodes if self.mesh else []])
        if len(strangers) > 0:
            raise InputError(f"The model has no node {strangers[0]}.")
        return np.flatnonzero(np.isin(self.labels[:, 0], nodes))


def absolute(path: PathName) -> bytes:
    """The process that opens it starts in another folder."""
    name = os.fsencode(path)
    if not name or b"\0" in name:
        raise InputError(f"{path!r} is not the name of a file.")
    return os.path.join(os.getcwdb(), name)


def matrix_named(name: str, arrays: dict[str, _bridge.Bytes]) -> Any:
    import scipy.sparse

    if f"{name}.starts" not in arrays:
        return None
    starts = arrays[f"{name}.starts"].view(np.int64)
    entries = arrays[f"{name}.values"].view(float), arrays[f"{name}.columns"].view(np.intc), starts
    real = scipy.sparse.csr_matrix(entries, shape=(len(starts) - 1,) * 2)
    imaginary = matrix_named(f"{name}.imaginary", arrays)
    return real if imaginary is None else real + 1j * imaginary


def read(
    *paths: PathName, mesh: Optional[PathName] = None, dofs: Optional[PathName] = None, read_as: str = ""
) -> Model:
    """Reads A, or A and M, from any files that the program reads; `FILE:NAME` picks one matrix of several.

    `mesh` is a deck of CalculiX or Abaqus, and `dofs` a map of the rows. Each is looked for beside the first matrix if
    it is not named. `read_as` has the words of the option --read-as. Raises InputError.
    """
    if len(paths) not in (1, 2):
        raise InputError(f"Give the file of A, or those of A and M, but not {len(paths)} files.")
    named = {**dict(zip(("first", "second"), paths)), "mesh": mesh, "dofs": dofs}
    files = {role: absolute(path) for role, path in named.items() if path is not None}
    arrays = _bridge.run(True, {**files, "read_as": read_as.encode()})
    a, m = matrix_named("A", arrays), matrix_named("M", arrays)
    if m is not None and m.shape != a.shape:
        raise InputError(f"A and M differ in size: A has {a.shape[0]} rows and M has {m.shape[0]}.")
    labels = motions = deck = None
    if "labels" in arrays:
        labels = arrays["labels"].view(np.int64).reshape(-1, 2)
        motions = arrays["motions"].view(float).reshape(len(labels), -1)
    if "mesh.numbers" in arrays:
        sets = {name[len("set."):]: own.view(np.int64) for name, own in arrays.items() if name.startswith("set.")}
        geometry = {name: own for name, own in arrays.items() if name.startswith("mesh.")}
        deck = Mesh(arrays["mesh.numbers"].view(np.int64).copy(), arrays["mesh.points"].view(float).reshape(-1, 3),
                    sets, geometry)
    notes = arrays["notes"].tobytes().decode(errors="replace").split("\0")[:-1] if "notes" in arrays else []
    return Model(a, m, labels, motions, deck, notes)


def is_buckling(result: Result) -> bool:
    return bool(result.report.get("parameters", {}).get("Problem Type") == "buckling")


def whole_vectors(result: Result, size: int) -> NDArray[Any]:
    if result.eigenvectors is None:
        raise InputError("The result has no vectors. Solve without vectors=False.")
    if len(result.eigenvectors) != size:
        raise InputError(
            f"The vectors have {len(result.eigenvectors)} rows, but the matrices have {size}. Solve this model, and "
            "without rows=."
        )
    return result.eigenvectors


def inertia_loads(model: Model) -> NDArray[np.float64]:
    """M r for each rigid motion r."""
    if model.rigid_motions is None:
        raise InputError("Participation factors need the node and direction of each row. Name their file with dofs=.")
    loads: NDArray[np.float64] = model.rigid_motions if model.M is None else model.M @ model.rigid_motions
    return loads


def participation(model: Model, result: Result) -> NDArray[np.float64]:
    """The factors x' M r of each mode: along x, y and z, and with a mesh also about those axes through the origin.

    Their squares are the effective masses. Raises InputError.
    """
    vectors = whole_vectors(result, model.A.shape[0])
    if is_buckling(result) or np.iscomplexobj(vectors):
        raise InputError("Participation factors need real modes of vibration: neither buckling nor complex matrices.")
    factors: NDArray[np.float64] = vectors.T @ inertia_loads(model)
    return factors
