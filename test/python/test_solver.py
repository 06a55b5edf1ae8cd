"""What a Solver answers, in processes of its own. test_comm.py runs the same on a communicator."""

import os
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sparse
from numpy.testing import assert_allclose, assert_array_equal

import rfddes
from pencils import chain, chain_spectrum, grid, turned, twice_unsorted, uneven


def spectrum(a: Any, m: Any = None) -> Any:
    return scipy.linalg.eigvalsh(a.toarray(), None if m is None else m.toarray())


class Answers(unittest.TestCase):
    where: dict[str, Any] = {"ranks": 2}

    def solver(self, *pencil: Any, **settings: Any) -> rfddes.Solver:
        return self.enterContext(rfddes.Solver(*pencil, **settings, **self.where))

    def check(self, result: rfddes.Result, a: Any, m: Any = None) -> None:
        x, values = result.eigenvectors, result.eigenvalues
        assert_allclose(values, spectrum(a, m)[: len(values)], 1e-9)
        assert_allclose(a @ x, (x if m is None else m @ x) * values, atol=1e-7)

    def test_rows_are_indexed_as_by_numpy(self) -> None:
        m = uneven(60, 1)
        for a in (chain(60), turned(chain(60))):
            solver = self.solver(a, m)
            whole = solver.solve(smallest=3).eigenvectors
            for rows in ([59, 0, 31, 0], np.array([-1, 7], np.int8), slice(50, 3, -9), np.arange(60) % 7 == 0, []):
                assert_allclose(abs(solver.solve(smallest=3, rows=rows).eigenvectors), abs(whole[rows]), atol=1e-6)
            self.assertEqual(solver.solve(interval=(90, 99), rows=range(4)).eigenvectors.shape, (4, 0))
            self.check(solver.solve(smallest=3), a, m)
        once = rfddes.solve(a, m, smallest=3, rows=(40, 2), **self.where)
        assert_allclose(abs(once.eigenvectors), abs(whole[[40, 2]]), atol=1e-6)

    def test_wrong_rows_are_named(self) -> None:
        solver = self.solver(chain(9))
        faults = {"index 9": [0, 9], "index -10": [-10], "float64": [1.0], "mask of 2": [True, False], "shape": [[1]]}
        for words, rows in faults.items():
            with self.assertRaisesRegex(rfddes.InputError, words):
                solver.solve(smallest=1, rows=rows)
        with self.assertRaisesRegex(rfddes.InputError, "vectors=False"):
            solver.solve(smallest=1, rows=[1], vectors=False)

    def test_the_memory_and_the_scratch_folder_can_be_set(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for limit, scratch in ((8, folder), (7.5, os.path.relpath(folder))):
            solver = self.solver(chain(9), parameters={"Memory Limit": limit, "Scratch Folder": scratch})
            self.check(solver.solve(smallest=2), chain(9))
            self.assertEqual(os.path.realpath(solver._parameters["Scratch Folder"]), os.path.realpath(folder))
            self.assertTrue(os.path.isabs(solver._parameters["Scratch Folder"]))

    def test_any_change_is_allowed(self) -> None:
        a, m = grid(15, 14), uneven(210, 1)
        link = sparse.coo_matrix(([-0.01, -0.01], ([0, 209], [209, 0])))
        solver = self.solver(a)
        for pencil in (
            (a, m),
            (1.01 * a, m),
            (a + link, m),
            (turned(a), m),
            (a, turned(m)),
            (a,),
            (twice_unsorted(a, "csr"),),
            (chain(7), uneven(7, 2)),
            (grid(20, 21),),
        ):
            solver.update(*pencil)
            self.check(solver.solve(smallest=5), *pencil)

    def test_a_later_solve_reuses_the_earlier_one(self) -> None:
        """Entries that have become zero are still part of the pattern."""
        a = grid(40, 41)
        solver = self.solver(a)
        self.assertFalse(solver.solve(smallest=6).report["statistics"]["Reused Analysis"])
        a[0, 1] = a[1, 0] = 0
        for later in (a, twice_unsorted(a, "csr")):
            solver.update(later)
            solver.count_below([0.1])
            statistics = solver.solve(smallest=6).report["statistics"]
            self.assertTrue(statistics["Reused Analysis"])
            self.assertGreater(statistics["Start Vectors"], 0)

    def test_no_array_is_shared_with_the_caller(self) -> None:
        a = chain(9000)
        solver = self.solver(a)
        a.data[:], a.indices[:] = np.nan, 0
        first = solver.solve(smallest=3)
        kept = first.eigenvectors.copy(), first.eigenvalues.copy()
        with self.assertRaises(rfddes.InputError):
            solver.update(a)
        solver.solve(above=(1, 3))
        assert_array_equal(first.eigenvectors, kept[0])
        assert_array_equal(first.eigenvalues, kept[1])
        first.eigenvectors[:] = first.eigenvalues[:] = first.residuals[:] = 0
        assert_allclose(solver.solve(smallest=3).eigenvalues, kept[1], 1e-8)

    def test_a_refused_update_leaves_the_earlier_matrices(self) -> None:
        a, m = chain(30), uneven(30, 1)
        solver = self.solver(a, m)
        for error, pencil in (
            (TypeError, ("K.mtx",)),
            (rfddes.InputError, (np.ones((2, 3)),)),
            (rfddes.InputError, (2 * a, chain(29))),
            (rfddes.InputError, (np.nan * a,)),
            (rfddes.InputError, (chain(31), np.nan * chain(31))),
        ):
            with self.assertRaises(error):
                solver.update(*pencil)
            self.check(solver.solve(smallest=2), a, m)
        solver.update(sparse.triu(a))
        with self.assertRaisesRegex(rfddes.InputError, "not symmetric"):
            solver.solve(smallest=2)
        solver.update(a)
        self.check(solver.solve(smallest=2), a)

    def test_what_a_call_is_given_holds_for_it_alone(self) -> None:
        a, m, lines, own = chain(60), uneven(60, 1), [], []
        solver = self.solver(a, m, tol=1e-9, progress=lines.append)
        lowest = solver.solve(smallest=2).eigenvectors
        heard = len(lines)
        other = solver.solve(
            smallest=2,
            auxiliary=lowest,
            buckling=True,
            vectors=False,
            tol=1e-6,
            method="rf-ddes",
            parameters={"Seed": 7},
            progress=own.append,
        )
        self.assertIsNone(other.eigenvectors)
        self.assertEqual((len(lines), bool(own)), (heard, heard > 0))
        with self.assertRaisesRegex(rfddes.InputError, "no parameter"):
            solver.solve(smallest=2, parameters={"Seed": 8, "Block Size": 2})
        result = solver.solve(smallest=2)
        self.check(result, a, m)
        used = [result.report["parameters"][name] for name in ("Problem Type", "Convergence Tolerance", "Seed")]
        self.assertEqual(used, ["plain", 1e-9, 0])

    def test_a_call_may_undo_a_setting(self) -> None:
        solver = self.solver(chain(20), uneven(20, 1), buckling=True, vectors=False)
        self.check(solver.solve(smallest=2, buckling=False, vectors=True), chain(20), uneven(20, 1))
        self.assertIsNone(solver.solve(smallest=2).eigenvectors)

    def test_a_start_changes_no_answer(self) -> None:
        for a in (grid(15, 14), turned(grid(15, 14))):
            x = np.linalg.eigh(a.toarray())[1]
            solver = self.solver(a, parameters={"Warm Start": False})
            for start in (x[:, 1:5], x[:, 0], x[:, :0], x.real[:, -3:].astype("f4"), 1j * x[:, :4], sparse.eye(210, 2)):
                self.check(solver.solve(smallest=4, start=start), a)
            self.assertGreater(solver.solve(smallest=4, start=x[:, :4]).report["statistics"]["Start Vectors"], 0)
            for words, start in (("wrong size", x[1:]), ("wrong size", x[:, :, None]), ("finite", np.nan * x[:, 0])):
                with self.assertRaisesRegex(rfddes.InputError, words):
                    solver.solve(smallest=4, start=start)
            self.assertEqual(solver.solve(smallest=4).report["statistics"].get("Start Vectors", 0), 0)

    def test_auxiliary_vectors(self) -> None:
        lowest = np.linalg.eigh(chain(40).toarray())[1][:, :3]
        for a in (chain(40), chain(40).astype(complex)):
            solver = self.solver(a)
            assert_allclose(solver.solve(smallest=2, auxiliary=lowest).eigenvalues, chain_spectrum(40)[3:5], 1e-9)
            self.assertEqual(solver.count(interval=(0, 2), auxiliary=lowest[:, 0]), 19)
            assert_array_equal(solver.count_below([2], auxiliary=lowest), [17])
            self.assertEqual(solver.count(interval=(0, 2)), 20)
        solver.update(chain(40))
        with self.assertRaisesRegex(rfddes.InputError, "complex if the problem is"):
            solver.solve(smallest=1, auxiliary=1j * lowest)
        self.assertEqual(rfddes.count(chain(40), interval=(0, 2), auxiliary=lowest, **self.where), 17)
        result = rfddes.solve(chain(40), smallest=1, auxiliary=lowest, start=lowest, **self.where)
        assert_allclose(result.eigenvalues, chain_spectrum(40)[3:4], 1e-9)

    def test_counts_come_in_the_order_of_the_shifts(self) -> None:
        solver, shifts = self.solver(chain(50)), np.array([3.3, -np.inf, 0.4, np.inf, 0.4, 2])
        counts = solver.count_below(shifts)
        self.assertEqual(counts.dtype, np.int64)
        assert_array_equal(counts, np.searchsorted(chain_spectrum(50), shifts))
        self.assertEqual([solver.count_below(given).shape for given in ([], 2, [[1, 2]])], [(0,), (), (1, 2)])
        for faulty in ([1, np.nan], [1j]):
            with self.assertRaises(rfddes.InputError):
                solver.count_below(faulty)

    def test_shifted_solves(self) -> None:
        loads, m = np.random.default_rng(0).normal(size=(60, 4)), uneven(60, 1)
        solver = self.solver(chain(60))
        for a in (chain(60), turned(chain(60))):
            solver.update(a, m)
            for b in (loads, loads[:, 0], loads[:, :2] + 1j * loads[:, 2:], loads[:, :0], np.arange(60)):
                x = solver.solve_shifted(0.31, b)
                self.assertEqual((x.shape, x.dtype), (b.shape, np.result_type(a.dtype, b.dtype)))
                assert_allclose((a - 0.31 * m) @ x, b, atol=1e-9)
        solver.update(sparse.diags(np.arange(60.0)))
        for shift, b in ((7, loads), (1j, loads), (np.nan, loads), (0.5, loads[1:]), (0.5, np.nan * loads)):
            with self.assertRaises(rfddes.InputError):
                solver.solve_shifted(shift, b)
        assert_allclose(solver.solve_shifted(0.5, np.ones(60)), 1 / (np.arange(60) - 0.5))

    def test_a_closed_solver_says_so(self) -> None:
        with rfddes.Solver(chain(9), **self.where) as solver:
            pass
        solver.close()
        for use in (lambda: solver.solve(smallest=1), lambda: solver.update(chain(9)), lambda: solver.count_below([1])):
            with self.assertRaisesRegex(rfddes.InputError, "closed"):
                use()

    def test_faulty_settings_are_refused_at_once(self) -> None:
        with self.assertRaisesRegex(rfddes.InputError, "Method"):
            self.solver(chain(9), method="lanczos")


if __name__ == "__main__":
    unittest.main()
