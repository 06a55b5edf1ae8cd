"""Writes a pencil as the peer on PARDISO reads it. pardiso/Pencil.hpp describes the file."""

from pathlib import Path
from typing import Optional

import numpy as np
import scipy.sparse as sparse


def write_pencil(path: Path, stiffness: sparse.spmatrix, mass: Optional[sparse.spmatrix] = None) -> None:
    identity = sparse.identity(stiffness.shape[0])
    parts = [sparse.triu(matrix, format="coo") for matrix in (stiffness, identity, mass) if matrix is not None]
    # A sum of matrices would drop the zeros that hold the places of M's entries.
    places = np.concatenate([part.row for part in parts]), np.concatenate([part.col for part in parts])
    values = np.zeros(len(places[0]))
    values[: parts[0].nnz] = parts[0].data
    triangle = sparse.csr_matrix((values, places), stiffness.shape)
    with path.open("wb") as file:
        for matrix in (triangle, sparse.csr_matrix((0, 0) if mass is None else mass)):
            matrix.sum_duplicates()
            np.concatenate([matrix.shape[:1], matrix.indptr, matrix.indices]).astype(np.int32).tofile(file)
            matrix.data.astype(np.float64).tofile(file)
