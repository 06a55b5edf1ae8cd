"""Matrices of petsc4py, which is never imported here: whoever has such a matrix has imported it."""

import sys
from typing import Any

from ._result import InputError

# A type of matrix has entries if its name holds one of these.
STORED = ("aij", "dense", "sell", "nest")


def is_petsc(matrix: Any) -> bool:
    module = sys.modules.get("petsc4py.PETSc")
    return module is not None and isinstance(matrix, module.Mat)


def is_distributed(matrix: Any) -> bool:
    return is_petsc(matrix) and bool(matrix) and matrix.getComm().getSize() > 1


def communicator_of(matrix: Any) -> Any:
    """That of a matrix on several ranks, for mpi4py; None for any other."""
    return matrix.getComm().tompi4py() if is_distributed(matrix) else None


def own_rows(matrix: Any, name: str) -> Any:
    """This rank's rows, as a matrix of SciPy. Collective."""
    import scipy.sparse

    kind = matrix.getType() if matrix else None
    if kind and kind != "is" and not any(word in kind for word in STORED):
        raise TypeError(
            f"{name} is a PETSc matrix of the type {kind!r}, which has no entries. RFDDES factors the pencil, so "
            "assemble it as AIJ, BAIJ or SBAIJ."
        )
    if not kind or not matrix.isAssembled():
        raise InputError(f"{name} is a PETSc matrix that is not assembled. Call its assemble() first.")
    if kind in ("seqaij", "mpiaij"):
        starts, indices, values = matrix.getValuesCSR()
    else:
        converted = matrix.convert("aij", sys.modules["petsc4py.PETSc"].Mat())
        starts, indices, values = converted.getValuesCSR()
        converted.destroy()
    return scipy.sparse.csr_matrix((values, indices, starts), (len(starts) - 1, matrix.getSize()[1]))
