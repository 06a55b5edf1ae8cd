"""The table of doc/reduction.md: a Craig-Bampton reduction beside the same one written with SciPy."""

import time
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse.linalg

import page
from drop_in import python_module
from pencils import clamped_block
from solvers import Solvers

ELEMENTS = (100, 12, 12)
MODES = 50


def with_scipy(k: Any, m: Any, boundary: Any) -> tuple[Any, Any]:
    """One factor serves the static shapes and the modes. On this bar, the band is the fastest of SuperLU's orders."""
    inner = np.setdiff1d(np.arange(k.shape[0]), boundary)
    k_inner, m_inner = k[inner][:, inner].tocsc(), m[inner][:, inner]
    factor = scipy.sparse.linalg.splu(k_inner, "NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
    inverse = scipy.sparse.linalg.LinearOperator(k_inner.shape, factor.solve, dtype=float)
    values, modes = scipy.sparse.linalg.eigsh(k_inner, MODES, m_inner, sigma=0, OPinv=inverse)
    count = len(boundary)
    basis = np.zeros((k.shape[0], count + MODES))
    basis[boundary, np.arange(count)] = 1
    basis[inner] = np.hstack([factor.solve(-k[inner][:, boundary].toarray()), modes])
    return scipy.linalg.block_diag(k[boundary] @ basis[:, :count], np.diag(values)), basis.T @ (m @ basis)


def reduction(_solvers: Solvers) -> str:
    rfddes = python_module()
    k, m = (matrix.tocsr() for matrix in clamped_block(ELEMENTS, (2.0, 0.25, 0.2)))
    boundary = np.arange(k.shape[0])[-3 * (ELEMENTS[1] + 1) * (ELEMENTS[2] + 1):]  # The free end.
    start = time.perf_counter()
    ours = rfddes.craig_bampton(k, m, boundary, smallest=MODES)
    middle = time.perf_counter()
    theirs = with_scipy(k, m, boundary)
    our_seconds, their_seconds = middle - start, time.perf_counter() - middle
    for own, other in zip((ours.A, ours.M), theirs):
        if not np.allclose(abs(own), abs(other), 0, 1e-6 * abs(other).max()):  # A mode may have either sign.
            raise SystemExit("The two reductions differ.")
    header = ["Unknowns", "Boundary rows", "Modes", f"SciPy {scipy.__version__}", "`craig_bampton`", "Ratio"]
    row = [f"{k.shape[0]:,}", len(boundary), MODES, f"{their_seconds:.1f} s", f"{our_seconds:.1f} s"]
    return page.table(header, [[*row, f"**{our_seconds / their_seconds:.2f}**"]])


if __name__ == "__main__":
    page.update("reduction.md", {"reduction": reduction}, page.parser(["reduction"]).parse_args().sections)
