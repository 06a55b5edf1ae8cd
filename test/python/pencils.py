"""Small pencils with simple eigenvalues."""

import numpy as np
import scipy.sparse as sparse


def chain(size):
    return sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (size, size), format="csr")


def chain_spectrum(size):
    return 2 - 2 * np.cos(np.arange(1, size + 1) * np.pi / (size + 1))


def grid(nx, ny):
    return sparse.kronsum(chain(nx), chain(ny), format="csr")


def uneven(size, seed):
    """Positive definite."""
    return (chain(size) + sparse.diags(np.random.default_rng(seed).uniform(0.1, 2, size))).tocsr()


def turned(matrix):
    phases = sparse.diags(np.exp(1j * np.arange(matrix.shape[0]) ** 2))
    return (phases.conj() @ matrix @ phases).tocsr()


def twice_unsorted(matrix: sparse.csr_matrix, form: str) -> sparse.spmatrix:
    """Each entry of a symmetric matrix twice, with descending indices."""
    order = np.concatenate([np.tile(np.arange(*ends)[::-1], 2) for ends in zip(matrix.indptr, matrix.indptr[1:])])
    data, indices, starts = matrix.data[order], matrix.indices[order], 2 * matrix.indptr
    if form == "coo":
        return sparse.coo_matrix((data, (np.repeat(np.arange(matrix.shape[0]), np.diff(starts)), indices)))
    return getattr(sparse, f"{form}_matrix")((data[:, None, None] if form == "bsr" else data, indices, starts))
