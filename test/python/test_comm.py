"""Under mpirun, with a communicator of mpi4py or without."""

import unittest

import numpy as np
from mpi4py import MPI
from numpy.testing import assert_allclose

import rfddes
from pencils import chain, chain_spectrum

WORLD = MPI.COMM_WORLD


class Comm(unittest.TestCase):
    def test_whole_matrices_give_whole_vectors(self):
        result = rfddes.solve(chain(60), smallest=4, comm=WORLD)
        assert_allclose(chain(60) @ result.eigenvectors, result.eigenvectors * chain_spectrum(60)[:4], atol=1e-8)

    def test_rows_give_rows(self):
        rows = np.array_split(np.arange(60), WORLD.size)[WORLD.rank]
        result = rfddes.solve(chain(60)[rows], smallest=1, comm=WORLD)
        assert_allclose(abs(result.eigenvectors[:, 0]), np.sin((rows + 1) * np.pi / 61) / np.sqrt(30.5), atol=1e-7)

    def test_a_fault_on_one_rank_is_raised_on_all(self):
        with self.assertRaises(TypeError):
            rfddes.solve("K.mtx" if WORLD.rank == WORLD.size - 1 else chain(9), smallest=1, comm=WORLD)

    def test_an_interrupt_stops_all_ranks(self):
        def interrupt(_line):
            raise KeyboardInterrupt

        with self.assertRaises(KeyboardInterrupt if WORLD.rank == 0 else rfddes.Error):
            rfddes.solve(chain(60), smallest=1, comm=WORLD, progress=interrupt)

    def test_each_rank_may_solve_alone(self):
        self.assertEqual(rfddes.count(chain(10 + 2 * WORLD.rank), interval=(0, 2)), 5 + WORLD.rank)


if __name__ == "__main__":
    unittest.main()
