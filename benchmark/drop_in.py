"""The section of doc/performance.md on the Python module."""

import os
import sys
import time
from typing import Any, Callable

import numpy as np
import scipy.sparse.linalg

import page
from pencils import grid
from solvers import BUILD, Solvers

ROUNDS = 3


def python_module() -> Any:
    """The module in the source, on the library of the build."""
    os.environ["RFDDES_C_LIBRARY"] = str((BUILD / "lib/librfddes_c.so").resolve())
    sys.path.insert(0, str(page.DOC.parent / "src/python"))
    import rfddes

    return rfddes


def drop_in(_solvers: Solvers) -> str:
    rfddes = python_module()
    case = grid("300 × 301 grid", (300, 301), 200)
    matrix = case.matrices()[0].tocsc()

    def seconds(eigsh: Callable[..., Any]) -> float:
        start = time.perf_counter()
        values, _ = eigsh(matrix, 200, sigma=0)
        elapsed = time.perf_counter() - start
        if case.exact is None or not np.allclose(np.sort(values), case.exact, 1e-9, 0):
            raise SystemExit("An eigsh has not found the 200 lowest eigenvalues.")
        return elapsed

    theirs, ours = np.median([(seconds(scipy.sparse.linalg.eigsh), seconds(rfddes.eigsh)) for _ in range(ROUNDS)], 0)
    row = [case.name, 200, f"{theirs:.1f} s", f"{ours:.1f} s", f"**{theirs / ours:.1f}×**"]
    return page.table(["Pencil", "Pairs", f"SciPy {scipy.__version__}", "`rfddes.eigsh`", "Speed-up"], [row])
