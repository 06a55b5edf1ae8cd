"""Usage: slepc_peer.py FACTORISER LOWER UPPER COUNT A.npz [M.npz]

SLEPc's spectrum slicing with one partition for each rank or, if COUNT is not 0, its Krylov-Schur for so many
eigenvalues nearest to the centre of the interval. Prints the eigenvalues and the time of the solve as JSON. Options in
PETSC_OPTIONS, such as another -eps_type, apply too.
"""

import json
import os
import sys
import time

import scipy.sparse as sparse

# Debian installs the real and the complex builds side by side, off Python's path.
COMPLEX = sparse.load_npz(sys.argv[5]).dtype.kind == "c"
for variable, name in (("PETSC_DIR", "petsc"), ("SLEPC_DIR", "slepc")):
    root = f"/usr/lib/{name}dir/{name}-{'complex' if COMPLEX else 'real'}"
    sys.path.insert(0, os.environ.setdefault(variable, root) + "/lib/python3/dist-packages")

from petsc4py import PETSc  # noqa: E402
from slepc4py import SLEPc  # noqa: E402


def load(path: str) -> PETSc.Mat:
    whole = sparse.load_npz(path)
    first, last = PETSc.Vec().createMPI(whole.shape[0]).getOwnershipRange()
    own = whole[first:last]
    matrix = PETSc.Mat().createAIJ(whole.shape, csr=(own.indptr, own.indices, own.data))
    matrix.setOption(PETSc.Mat.Option.HERMITIAN if COMPLEX else PETSc.Mat.Option.SYMMETRIC, True)
    return matrix


def main(factoriser: str, lower: str, upper: str, count: str, *paths: str) -> None:
    eps = SLEPc.EPS().create()
    eps.setOperators(*(load(path) for path in paths))
    eps.setProblemType(SLEPc.EPS.ProblemType.HEP if len(paths) == 1 else SLEPc.EPS.ProblemType.GHEP)
    options = PETSc.Options()
    centre = (float(lower) + float(upper)) / 2
    if int(count):
        options["eps_target"] = centre
        options["eps_nev"] = count
    else:
        options["eps_interval"] = f"{lower},{upper}"
        options["eps_krylovschur_partitions"] = PETSc.COMM_WORLD.size
    options["eps_tol"] = 1e-8
    options["st_type"] = "sinvert"
    options["st_ksp_type"] = "preonly"
    options["st_pc_type"] = "lu" if COMPLEX else "cholesky"  # MUMPS has no Hermitian factorisation.
    options["st_pc_factor_mat_solver_type"] = factoriser
    options["st_mat_mumps_icntl_13"] = 1  # Needed for the inertia.
    eps.setFromOptions()
    start = time.perf_counter()
    eps.solve()
    seconds = time.perf_counter() - start
    values = [eps.getEigenvalue(k).real for k in range(eps.getConverged())]
    values = sorted(values, key=lambda value: abs(value - centre))[: int(count) or None]
    if PETSc.COMM_WORLD.rank == 0:
        print(json.dumps({"seconds": seconds, "eigenvalues": values}))


if __name__ == "__main__":
    main(*sys.argv[1:])
