"""craig_bampton() and with_residual_vectors(), against dense algebra."""

import unittest

import numpy as np
import scipy.linalg
import scipy.sparse as sparse
from numpy.testing import assert_allclose

import rfddes
from pencils import chain, grid, turned, uneven


def free_chain(size):
    return chain(size) - sparse.diags(np.isin(np.arange(size), [0, size - 1]).astype(float))


class CraigBampton(unittest.TestCase):
    def test_it_is_the_projection_on_static_shapes_and_held_modes(self):
        boundary = [40, 3, -1]
        inner = np.setdiff1d(np.arange(63), [3, 40, 62])
        for a, m in ((grid(9, 7), uneven(63, 1)), (turned(grid(9, 7)), None)):
            dense_a, dense_m = a.toarray(), np.eye(63) if m is None else m.toarray()
            held = scipy.linalg.eigvalsh(dense_a[np.ix_(inner, inner)], dense_m[np.ix_(inner, inner)])
            reduced = rfddes.craig_bampton(a, m, boundary, interval=(0, held[4:6].mean()))
            basis = reduced.basis
            assert_allclose(basis[boundary], np.eye(3, 8))
            assert_allclose((a @ basis)[inner, :3], 0, atol=1e-12)
            assert_allclose(np.diag(reduced.A)[3:], held[:5], 1e-9)
            assert_allclose(reduced.A, basis.conj().T @ dense_a @ basis, atol=1e-8)
            assert_allclose(reduced.M, basis.conj().T @ dense_m @ basis, atol=1e-8)

    def test_without_modes_it_condenses_a_chain_to_one_spring(self):
        reduced = rfddes.craig_bampton(free_chain(11), None, [0, 10], smallest=0)
        assert_allclose(reduced.A, [[0.1, -0.1], [-0.1, 0.1]], 1e-12)
        assert_allclose(reduced.M.sum(), 11, 1e-12)

    def test_faults_are_named(self):
        loose = sparse.block_diag([chain(3), free_chain(4)])
        for cause, (a, boundary, request) in {
            "row 1 more than once": (chain(4), [1, -3], {"smallest": 1}),
            "boundary has the index 4": (chain(4), [4], {"smallest": 1}),
            "every row": (chain(2), [0, 1], {"smallest": 1}),
            "exactly one of": (chain(4), [0], {}),
            "not symmetric": (np.triu(chain(2).toarray()), [0], {"smallest": 1}),
            "no static shapes": (loose, [0], {"smallest": 0}),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rfddes.InputError, cause):
                rfddes.craig_bampton(a, None, boundary, **request)


class ResidualVectors(unittest.TestCase):
    def expect_static_answer(self, a, m, result, loads, added, rigid=0):
        values, vectors = rfddes.with_residual_vectors(a, m, result, loads)
        known = len(result.eigenvalues)
        self.assertEqual(len(values), known + added)
        assert_allclose(vectors[:, :known], result.eigenvectors, atol=1e-6)
        assert_allclose(vectors.conj().T @ m @ vectors, np.eye(len(values)), atol=1e-9)
        assert_allclose(vectors.conj().T @ a @ vectors, np.diag(values), atol=1e-9)
        rigid_modes, elastic = vectors[:, :rigid], vectors[:, rigid:]
        response = elastic / values[rigid:] @ (elastic.conj().T @ loads)
        assert_allclose(a @ response, loads - m @ rigid_modes @ (rigid_modes.T @ loads), atol=1e-8)

    def test_only_independent_loads_add_a_vector(self):
        for a in (grid(9, 7), turned(grid(9, 7))):
            m = uneven(63, 2)
            result = rfddes.solve(a, m, smallest=4)
            first, second = np.eye(63)[[5, 50]]
            loads = np.column_stack([first, 1e-12 * second, 0 * first, first + second, m @ result.eigenvectors[:, 1]])
            self.expect_static_answer(a, m, result, loads, 2)

    def test_a_free_structure_needs_its_rigid_modes(self):
        a, m, load = free_chain(40), uneven(40, 3), np.eye(40)[7]
        result = rfddes.solve(a, m, smallest=4)
        self.expect_static_answer(a, m, result, load, 1, rigid=1)
        self.expect_static_answer(a, m, result.select(np.arange(1)), load, 1, rigid=1)
        with self.assertRaisesRegex(rfddes.InputError, "lacks some of its rigid modes"):
            rfddes.with_residual_vectors(a, m, result.select(np.arange(1, 4)), load)


if __name__ == "__main__":
    unittest.main()
