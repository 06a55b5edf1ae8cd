"""Under mpirun, with a communicator of mpi4py or without."""

import itertools
import pickle
import unittest
from typing import Any

import numpy as np
from mpi4py import MPI
from numpy.testing import assert_allclose

import rfddes
import test_solver
from pencils import chain, chain_spectrum, turned, twice_unsorted

WORLD = MPI.COMM_WORLD


class SmallMessages(MPI.Intracomm):
    """As if a pickled message held a kilobyte, and not 2 GiB."""

    def allgather(self, value: Any) -> Any:
        if len(pickle.dumps(value)) > 1024:
            raise OverflowError
        return super().allgather(value)


class Answers(test_solver.Answers):
    where = {"comm": WORLD}


class Comm(unittest.TestCase):
    def test_whole_vectors_may_be_larger_than_a_message(self) -> None:
        for a in (chain(61), turned(chain(61))):
            x = rfddes.solve(a, smallest=20, comm=SmallMessages(WORLD)).eigenvectors
            assert_allclose(a @ x, x * chain_spectrum(61)[:20], atol=1e-8)
        self.assertEqual(rfddes.solve(chain(2), interval=(0, 2), comm=WORLD).eigenvectors.shape, (2, 1))
        self.assertEqual(rfddes.solve(chain(9), interval=(5, 6), comm=WORLD).eigenvectors.shape, (9, 0))

    def test_the_callers_arrays_stay_as_they_are(self) -> None:
        dtypes = (np.float32, np.float64, np.int64, np.int8, np.complex64)
        for form, dtype, writeable in itertools.product(("csr", "csc", "bsr", "coo"), dtypes, (True, False)):
            with self.subTest(form=form, dtype=dtype, writeable=writeable):
                a = twice_unsorted(chain(9).astype(dtype), form)
                arrays = {name: value for name, value in vars(a).items() if isinstance(value, np.ndarray)}
                for array in arrays.values():
                    array.flags.writeable = writeable
                before = pickle.dumps(arrays)
                values = rfddes.solve(a, smallest=2, comm=WORLD).eigenvalues
                assert_allclose(values, 2 * chain_spectrum(9)[:2], 1e-9)
                self.assertEqual(pickle.dumps(arrays), before)
                self.assertTrue(all(getattr(a, name) is array for name, array in arrays.items()))

    def test_whole_matrices_give_whole_vectors(self):
        result = rfddes.solve(chain(60), smallest=4, comm=WORLD)
        assert_allclose(chain(60) @ result.eigenvectors, result.eigenvectors * chain_spectrum(60)[:4], atol=1e-8)

    def test_rows_give_rows(self):
        rows = np.array_split(np.arange(60), WORLD.size)[WORLD.rank]
        result = rfddes.solve(chain(60)[rows], smallest=1, comm=WORLD)
        assert_allclose(abs(result.eigenvectors[:, 0]), np.sin((rows + 1) * np.pi / 61) / np.sqrt(30.5), atol=1e-7)

    def test_kept_rows_are_global_and_whole_on_every_rank(self) -> None:
        own, kept = np.array_split(np.arange(60), WORLD.size)[WORLD.rank], np.array([58, 3, 30])
        result = rfddes.solve(chain(60)[own], smallest=1, rows=kept, comm=WORLD)
        assert_allclose(abs(result.eigenvectors[:, 0]), np.sin((kept + 1) * np.pi / 61) / np.sqrt(30.5), atol=1e-7)
        if WORLD.size > 1:
            for rows in ([WORLD.rank], None if WORLD.rank else [1]):
                with self.assertRaisesRegex(rfddes.InputError, "same on all ranks"):
                    rfddes.solve(chain(9), smallest=1, rows=rows, comm=WORLD)

    def test_a_solver_takes_and_gives_rows(self) -> None:
        rows = np.array_split(np.arange(60), WORLD.size)[WORLD.rank]
        mode = np.sin((rows + 1) * np.pi / 61)
        with rfddes.Solver(chain(9), comm=WORLD) as solver:
            solver.update(chain(60)[rows])
            assert_allclose(solver.solve_shifted(-1, mode), mode / (chain_spectrum(60)[0] + 1))
            with self.assertRaisesRegex(rfddes.InputError, "wrong size"):
                solver.solve(smallest=1, start=mode[1:] if WORLD.rank == 0 else mode)
            result = solver.solve(smallest=1, start=mode, auxiliary=mode)
        assert_allclose(result.eigenvalues, chain_spectrum(60)[1:2], 1e-9)

    def test_a_fault_on_one_rank_is_raised_on_all(self):
        with self.assertRaises(TypeError):
            rfddes.solve("K.mtx" if WORLD.rank == WORLD.size - 1 else chain(9), smallest=1, comm=WORLD)

    def test_an_interrupt_stops_all_ranks(self):
        def interrupt(_line):
            raise KeyboardInterrupt

        with rfddes.Solver(chain(60), comm=WORLD) as solver:
            with self.assertRaises(KeyboardInterrupt if WORLD.rank == 0 else rfddes.Error):
                solver.solve(smallest=1, progress=interrupt)
            assert_allclose(solver.solve(smallest=1).eigenvalues, chain_spectrum(60)[:1], 1e-9)

    def test_each_rank_may_solve_alone(self):
        self.assertEqual(rfddes.count(chain(10 + 2 * WORLD.rank), interval=(0, 2)), 5 + WORLD.rank)


if __name__ == "__main__":
    unittest.main()
