"""eigsh() beside SciPy's."""

import inspect
import itertools
import re
import unittest
from types import SimpleNamespace
from unittest import mock

import numpy as np
import scipy.sparse as sparse
import scipy.sparse.linalg
from mpi4py import MPI
from numpy.testing import assert_allclose

import rfddes
from pencils import chain, chain_spectrum, turned, uneven

SIZE = 40
WHICH = ("LM", "SM", "LA", "SA", "BE")
DEFINITE = uneven(SIZE, 1)
INDEFINITE = (uneven(SIZE, 2) - 2.9 * sparse.identity(SIZE)).tocsr()


def by_lapack(*arguments, **options):
    with mock.patch("rfddes._eigsh.Solver", side_effect=AssertionError("The sparse solver was started.")):
        return rfddes.eigsh(*arguments, **options)


class Eigsh(unittest.TestCase):
    def compare(self, a, k=6, **options):
        """By LAPACK, and by the sparse solver in this process, which spares starting one for each of many calls."""
        with self.subTest(k=k, **{name: value for name, value in options.items() if name != "M"}):
            theirs, their_vectors = scipy.sparse.linalg.eigsh(a, int(k), ncv=SIZE - 1, maxiter=5000, **options)
            order = np.argsort(theirs)
            for ours, vectors in (by_lapack(a, k, **options), rfddes.eigsh(a, k, **options, comm=MPI.COMM_SELF)):
                assert_allclose(ours, theirs[order], 1e-8)
                assert_allclose(abs(vectors), abs(their_vectors[:, order]), atol=1e-6)
                self.assertEqual((ours.dtype, vectors.dtype), (theirs.dtype, their_vectors.dtype))

    def test_the_signature_is_scipys(self):
        ours = list(inspect.signature(rfddes.eigsh).parameters.values())
        theirs = inspect.signature(scipy.sparse.linalg.eigsh).parameters.values()
        self.assertEqual([(p.name, p.default) for p in ours[: len(theirs)]], [(p.name, p.default) for p in theirs])

    def test_without_a_shift(self):
        for which, k, m in itertools.product(WHICH, (2, 5), (None, DEFINITE)):
            self.compare(INDEFINITE, k, which=which, M=m)

    def test_with_a_shift_inside_or_outside_the_spectrum(self):
        for which, sigma, m in itertools.product(WHICH, (-9.0, -1.7, 0.2), (None, DEFINITE)):
            self.compare(INDEFINITE, 5, which=which, sigma=sigma, M=m)

    def test_the_modes(self):
        for which, sigma in itertools.product(WHICH, (-1.3, 2.5)):
            self.compare(INDEFINITE, 5, which=which, sigma=sigma, M=DEFINITE, mode="cayley")
            self.compare(DEFINITE, 5, which=which, sigma=sigma, M=INDEFINITE, mode="buckling")

    def test_one_side_of_a_shift_leaves_a_null_space_behind_it_alone(self):
        a, lines = sparse.block_diag([sparse.csr_matrix((3000, 3000)), chain(50) + sparse.identity(50)]), []
        values, _ = rfddes.eigsh(a, 4, sparse.identity(3050), 0.5, "LA", progress=lines.append, comm=MPI.COMM_SELF)
        assert_allclose(values, 1 + chain_spectrum(50)[:4], 1e-9)
        self.assertLess(sum(map(int, re.findall(r"Solving for (\d+)", " ".join(lines)))), 30)

    def test_several_runs_give_orthogonal_vectors(self):
        """One on the shift, one that goes on through infinity, and two that cut the same multiple eigenvalue."""
        cases = [
            (np.arange(40), 7.0, "LA", [7, 8, 9, 10, 11]),
            (np.arange(40), 37.5, "LA", [0, 1, 2, 38, 39]),
            (np.arange(40) ** 4, 100.0, "BE", [16, 81, 256, 625, 1296]),
            (np.ones(40), 2.0, "BE", [1] * 5),
        ]
        for diagonal, sigma, which, expected in cases:
            a = sparse.diags(diagonal.astype(float))
            values, vectors = rfddes.eigsh(a, 5, sigma=sigma, which=which, comm=MPI.COMM_SELF)
            assert_allclose(values, expected, 1e-9, 1e-12)
            assert_allclose(vectors.T @ vectors, np.eye(5), atol=1e-10)
            assert_allclose(a @ vectors, vectors * values, atol=1e-9 * diagonal.max())

    def test_complex_matrices(self):
        for which in ("LM", "SM", "LA", "SA", "LR", "SR"):
            self.compare(turned(INDEFINITE), 4, which=which)
        for which in ("LM", "LR", "SR"):
            self.compare(turned(INDEFINITE), 4, which=which, sigma=0.3)

    def test_k_may_be_any_real_number(self) -> None:
        for k in (3.0, np.float32(3), 3.5):
            self.compare(DEFINITE, k)
            self.compare(DEFINITE, k, sigma=0.3)

    def test_both_ends_of_one_multiple_eigenvalue_are_orthogonal(self):
        for ranks in (None, 1):
            _, vectors = rfddes.eigsh(np.eye(7), 5, which="BE", ranks=ranks)
            assert_allclose(vectors.T @ vectors, np.eye(5), atol=1e-9)

    def solves_of(self, *arguments, **options):
        """The eigenvalues, their vectors, and the lines of progress."""
        lines = []
        return *rfddes.eigsh(*arguments, **options, progress=lines.append, comm=MPI.COMM_SELF), lines

    def test_both_ends_share_a_multiple_eigenvalue_without_auxiliary_vectors(self):
        """Those would add unknowns. The last case has no multiple eigenvalue, and needs them."""
        for top, unknowns in (([1, 1, 1], {30}), ([1, 2, 3], {30}), (1 + 1e-9 * np.arange(1, 4), {30, 33})):
            a = sparse.diags(np.r_[0.5, np.ones(26), top])
            values, vectors, lines = self.solves_of(a, 6, which="BE")
            assert_allclose(values, np.r_[0.5, 1, 1, top], 1e-11)
            assert_allclose(vectors.T @ vectors, np.eye(6), atol=1e-9)
            assert_allclose(a @ vectors, vectors * values, atol=1e-9)
            self.assertEqual(set(map(int, re.findall(r"Partitioning (\d+)", " ".join(lines)))), unknowns)

    def test_the_far_end_is_left_alone_if_it_cannot_win(self):
        """One solve tries both sides of -1 at once, and one takes the side that has eigenvalues."""
        diagonal = -0.5 / np.arange(1, 61)
        values, _, lines = self.solves_of(sparse.diags(diagonal), 5, sigma=1.0, which="SM", mode="cayley")
        assert_allclose(values, diagonal[:5], 1e-9)
        self.assertLessEqual(sum(line.startswith("Solving for") for line in lines), 2)

    def test_shapes_and_types(self):
        values = rfddes.eigsh(chain(SIZE).astype(np.float32), 3, v0=np.ones(SIZE), tol=1e-3, return_eigenvectors=False)
        self.assertEqual((values.shape, values.dtype), ((3,), np.float32))
        assert_allclose(rfddes.eigsh(DEFINITE.toarray(), SIZE)[0], np.linalg.eigvalsh(DEFINITE.toarray()))

    def test_refusals(self):
        for options in ({"k": 0}, {"k": 0.5}, {"k": np.nan}, {"which": "LR"}, {"sigma": 1, "mode": "inverse"}):
            with self.assertRaises(ValueError):
                rfddes.eigsh(DEFINITE, **options)
        for matrix, cause in ((np.triu(np.ones((9, 9))), "symmetric"), (np.diag([1, np.nan, 2]), "finite")):
            with self.assertRaisesRegex(ValueError, cause):
                rfddes.eigsh(matrix, 2)

    def test_an_operator_goes_to_scipy_with_a_warning(self):
        operator = scipy.sparse.linalg.aslinearoperator
        duck = SimpleNamespace(shape=DEFINITE.shape, dtype=DEFINITE.dtype, matvec=DEFINITE.dot)
        inverse = operator(np.linalg.inv(INDEFINITE.toarray()))
        cases = [
            (operator(INDEFINITE), {"which": "SA"}),
            (duck, {"ncv": 30, "tol": 1e-12}),
            (INDEFINITE, {"M": operator(DEFINITE)}),
            (operator(INDEFINITE), {"sigma": 0, "OPinv": inverse}),
        ]
        for a, options in cases:
            options.update(k=3, v0=np.arange(1.0, SIZE + 1), return_eigenvectors=False)
            with self.assertWarnsRegex(rfddes.UncertifiedWarning, "not certified") as caught:
                ours = rfddes.eigsh(a, **options)
            assert_allclose(ours, scipy.sparse.linalg.eigsh(a, **options), 1e-12)
            self.assertEqual(caught.filename, __file__)

    def test_a_valid_problem_that_cannot_be_solved_goes_to_scipy_with_a_warning(self):
        unconverged = rfddes.NotConverged(rfddes.Result(np.ones(1), None, np.ones(1), {"reason": "No luck."}))
        for error in (rfddes.TooLargeError("No room."), unconverged):
            with mock.patch("rfddes._eigsh.Solver", side_effect=error):
                with self.assertWarnsRegex(rfddes.UncertifiedWarning, str(error)):
                    values, _ = rfddes.eigsh(chain(1001), 3, sigma=0)
                assert_allclose(values, chain_spectrum(1001)[:3], 1e-9)
                with self.assertRaises((MemoryError, scipy.sparse.linalg.ArpackNoConvergence)):
                    rfddes.eigsh(chain(1001), 3, sigma=0, ranks=1)

    def test_buckling_with_a_singular_stiffness_goes_to_scipy_unless_it_is_not_symmetric(self):
        stiffness, geometric = sparse.diags(np.arange(40.0)).tocsc(), sparse.diags((-1.0) ** np.arange(40)).tocsc()
        with self.assertWarnsRegex(rfddes.UncertifiedWarning, "not positive definite"):
            values, _ = rfddes.eigsh(stiffness, 2, geometric, sigma=4.5, mode="buckling")
        assert_allclose(values, [4, 6], 1e-9)
        with self.assertRaisesRegex(ValueError, "symmetric"):
            rfddes.eigsh(stiffness + sparse.eye(40, k=1), 2, geometric, sigma=4.5, mode="buckling")

    def test_a_full_matrix_goes_to_lapack_and_a_large_sparse_one_does_not(self):
        size = 1001
        mirror = np.eye(size) - 2 / size
        a = mirror @ (chain(size) @ mirror)
        values, vectors = by_lapack(a, 4, which="BE")
        assert_allclose(values, chain_spectrum(size)[[0, 1, -2, -1]], 1e-9)
        assert_allclose(a @ vectors, vectors * values, atol=1e-12)
        with self.assertRaisesRegex(AssertionError, "sparse solver"):
            by_lapack(chain(size).toarray())

    def test_lapack_takes_any_array_and_leaves_it_unchanged(self):
        assert_allclose(by_lapack([[2, 1], [1, 2]], 1)[0], [3])
        assert_allclose(by_lapack(np.array([[5]]), 1, np.array([[2]]))[0], [2.5])
        a, m = np.asfortranarray(INDEFINITE.toarray()), np.asfortranarray(turned(DEFINITE).toarray())
        values, vectors = by_lapack(a, 3, m, which="SA")
        assert_allclose(INDEFINITE @ vectors, turned(DEFINITE) @ vectors * values, atol=1e-12)
        assert_allclose(vectors.conj().T @ m @ vectors, np.eye(3), atol=1e-12)
        assert_allclose(a, INDEFINITE.toarray(), 0)

    def test_the_sparse_solver_takes_what_lapack_cannot_do(self):
        """A semidefinite M, and a penalty that swamps the small eigenvalues."""
        values, _ = rfddes.eigsh(np.diag([1.0, 2, 3, 4]), 2, np.diag([1.0, 0, 1, 1]), sigma=0)
        assert_allclose(values, [1, 3], 1e-10)
        order = np.random.default_rng(0).permutation(21)
        a = chain(21).toarray()
        a[0, 0] = 1e30
        assert_allclose(rfddes.eigsh(a[np.ix_(order, order)], 3, sigma=0)[0], chain_spectrum(20)[:3], 1e-9)


if __name__ == "__main__":
    unittest.main()
