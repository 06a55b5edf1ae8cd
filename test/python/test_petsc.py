"""Usage: test_petsc.py PLUGIN

PETSc's matrices in the module, and the solver for SLEPc from slepc4py. It runs on several ranks.
"""

import os
import sys
import unittest

import numpy as np
from numpy.testing import assert_allclose

import rfddes
from pencils import chain, chain_spectrum, turned

os.environ["PETSC_OPTIONS"] = f"-dll_append {sys.argv.pop(1)}"
try:
    from petsc4py import PETSc
    from slepc4py import SLEPc
except ImportError as error:
    print(f"Skipped: {error}")
    sys.exit(77)

SIZE = 60
COMPLEX = np.dtype(PETSc.ScalarType).kind == "c"
WHOLE = turned(chain(SIZE)) if COMPLEX else chain(SIZE)
SPECTRUM = chain_spectrum(SIZE)


def petsc_matrix(whole, kind="aij", comm=PETSc.COMM_WORLD):
    matrix = PETSc.Mat().create(comm)
    matrix.setSizes(whole.shape)
    matrix.setType(kind)
    matrix.setUp()
    for (row, column), value in whole.todok().items():
        if row in range(*matrix.getOwnershipRange()) and (kind != "sbaij" or column >= row):
            matrix[row, column] = value
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.HERMITIAN, True)
    return matrix


class Petsc(unittest.TestCase):
    def test_slepc4py_switches_by_one_line(self):
        eps = SLEPc.EPS().create()
        eps.setOperators(petsc_matrix(WHOLE))
        eps.setProblemType(SLEPc.EPS.ProblemType.HEP)
        eps.setInterval(0, 1)
        eps.setWhichEigenpairs(SLEPc.EPS.Which.ALL)
        eps.setType("rfddes")
        eps.solve()
        assert_allclose([eps.getEigenvalue(k) for k in range(eps.getConverged())], SPECTRUM[SPECTRUM < 1], 1e-9)

    def test_each_rank_gets_its_rows_of_the_vectors(self):
        for kind in ("aij", "baij", "sbaij", "dense"):
            a = petsc_matrix(WHOLE, kind)
            name = a.getType()
            result = rfddes.solve(a, petsc_matrix(2 * chain(SIZE) ** 0), smallest=3)
            assert_allclose(result.eigenvalues, SPECTRUM[:3] / 2, 1e-9)
            x, product = a.createVecs()
            x.setArray(result.eigenvectors[:, 2])
            a.mult(x, product)
            assert_allclose(product.array, SPECTRUM[2] * x.array, atol=1e-7)
            self.assertEqual(a.getType(), name)

    def test_a_solver_counts_and_is_updated(self):
        a = petsc_matrix(WHOLE)
        self.assertEqual(rfddes.count(a, interval=(0, 1)), np.sum(SPECTRUM < 1))
        assert_allclose(rfddes.eigsh(a, 2)[0], SPECTRUM[-2:], 1e-9)
        with rfddes.Solver(a) as solver:
            a.shift(1)
            solver.update(a)
            start = a.createVecRight()
            start.set(1)
            assert_allclose(solver.solve(smallest=2, start=start).eigenvalues, 1 + SPECTRUM[:2], 1e-9)

    def test_a_matrix_on_one_rank_is_solved_like_any_other(self):
        result = rfddes.solve(petsc_matrix(WHOLE, "sbaij", PETSc.COMM_SELF), smallest=2)
        assert_allclose(WHOLE @ result.eigenvectors, result.eigenvectors * SPECTRUM[:2], atol=1e-7)

    def test_refusals(self):
        with self.assertRaisesRegex(TypeError, "A is a PETSc matrix of the type 'python', which has no entries"):
            rfddes.solve(PETSc.Mat().createPython((SIZE, SIZE)), smallest=1)
        with self.assertRaisesRegex(rfddes.InputError, "M is a PETSc matrix that is not assembled"):
            rfddes.solve(petsc_matrix(WHOLE), PETSc.Mat().createAIJ((SIZE, SIZE)), smallest=1)
        with self.assertRaisesRegex(rfddes.InputError, "Leave out ranks"):
            rfddes.solve(petsc_matrix(WHOLE), smallest=1, ranks=1)


if __name__ == "__main__":
    unittest.main()
