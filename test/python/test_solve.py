"""solve() and count() from a plain process."""

import os
import resource
import signal
import socket
import subprocess
import sys
import unittest
from contextlib import closing
from pathlib import Path
from unittest import mock

import numpy as np
import scipy.sparse as sparse
from numpy.testing import assert_allclose
from scipy.sparse.linalg import aslinearoperator

import rfddes
from pencils import chain, chain_spectrum, grid, turned, uneven
from processes import WithFolder
from rfddes._parcel import Parcel, joined, receive


class Solve(WithFolder):
    def test_every_format_gives_the_same_answer(self):
        a = chain(30)
        forms = [a.asformat(name) for name in ("csc", "coo", "dia", "lil", "dok", "bsr")]
        for matrix in (*forms, sparse.csr_array(a), a.toarray().astype(int), a.toarray().tolist()):
            assert_allclose(rfddes.solve(matrix, smallest=3).eigenvalues, chain_spectrum(30)[:3], 1e-9)

    def test_vectors_come_whole_from_several_ranks(self):
        for a, m in ((grid(20, 15), uneven(300, 1)), (turned(grid(20, 15)), uneven(300, 1))):
            result = rfddes.solve(a, m, interval=(0, 0.3), ranks=3)
            x = result.eigenvectors
            self.assertEqual(x.shape, (300, rfddes.count(a, m, interval=(0, 0.3))))
            assert_allclose(a @ x, m @ x * result.eigenvalues, atol=1e-8)
            assert_allclose(x.conj().T @ m @ x, np.eye(x.shape[1]), atol=1e-9)
            self.assertLess(result.residuals.max(), 1e-8)

    def test_large_vectors_leave_no_copy_on_their_way(self):
        expected = np.asfortranarray(np.random.default_rng(0).random((100_001, 90)))
        spent = expected.copy(order="F")
        ours, theirs = socket.socketpair()
        with ours, theirs, closing(Parcel()) as parcel:
            parcel.pack(spent, is_spent=True).send(theirs)
            self.assertLess(np.count_nonzero(spent), spent.size / 100)
            self.assertTrue(np.array_equal(joined([receive(ours)]), expected))
            self.assertLess(512 * os.fstat(parcel._file.fileno()).st_blocks, spent.nbytes / 10)
            parcel.pack(expected).send(theirs)
            self.assertTrue(np.array_equal(receive(ours), expected))

    def test_vectors_of_many_pages_are_handed_over_whole(self):
        a = turned(uneven(3001, 1))
        result = rfddes.solve(a, smallest=3, ranks=2)
        assert_allclose(a @ result.eigenvectors, result.eigenvectors * result.eigenvalues, atol=1e-7)
        assert_allclose(np.linalg.norm(result.eigenvectors, axis=0), 1)

    def test_one_side(self):
        assert_allclose(rfddes.solve(chain(50), above=(2, 3)).eigenvalues, chain_spectrum(50)[25:28], 1e-9)
        assert_allclose(rfddes.solve(chain(50), below=(2, 3)).eigenvalues, chain_spectrum(50)[22:25], 1e-9)
        with self.assertRaisesRegex(rfddes.InputError, "only 25 finite ones below"):
            rfddes.solve(chain(50), below=(2, 26))

    def test_options(self):
        lines: list[str] = []
        result = rfddes.solve(chain(50), nearest=(2.01, 2), vectors=False, method="RF-DDES", progress=lines.append)
        assert_allclose(result.eigenvalues, chain_spectrum(50)[24:26], 1e-9)
        self.assertIsNone(result.eigenvectors)
        self.assertEqual(result.report["method"], "rf-ddes")
        self.assertIn("Counting the eigenvalues by inertia.", lines)
        loads = rfddes.solve(chain(50) @ chain(50), -chain(50), interval=(-0.02, 5), buckling=True)
        assert_allclose(loads.eigenvalues, -chain_spectrum(50)[1::-1], 1e-9)
        self.assertEqual(rfddes.solve(chain(5), interval=(9, np.inf)).eigenvectors.shape, (5, 0))

    def test_the_library_may_be_named_by_a_relative_path(self):
        library = Path(os.environ["RFDDES_C_LIBRARY"])
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(library.parent)
        with mock.patch.dict(os.environ, RFDDES_C_LIBRARY=f"./{library.name}"):
            self.assertEqual(rfddes.count(chain(9), interval=(0, 4)), 9)

    def test_errors_are_exceptions(self):
        for words, arguments, options in (
            ("exactly one", [chain(5)], {}),
            ("not square", [np.ones((2, 3))], {"smallest": 1}),
            ("not symmetric", [np.triu(np.ones((3, 3)))], {"smallest": 1}),
            ("not finite", [np.diag([1, np.nan])], {"smallest": 1}),
            ("differ in size", [chain(5), chain(4)], {"smallest": 1}),
            ("no parameter", [chain(5)], {"smallest": 1, "parameters": {"Block Size": 2}}),
            ("too large", [chain(5)], {"smallest": 2**32 + 1}),
        ):
            with self.assertRaisesRegex(ValueError, words):
                rfddes.solve(*arguments, **options)
        with self.assertRaisesRegex(TypeError, "operator without entries"):
            rfddes.solve(aslinearoperator(chain(5)), smallest=1)
        with self.assertRaises(MemoryError):
            rfddes.solve(grid(30, 30), smallest=100, parameters={"Memory Limit": 1e-5})
        rough = {"Refine": False, "Expansion Order": 1, "Local Eigenvectors": 20}
        with self.assertRaises(rfddes.NotConverged) as raised:
            rfddes.solve(grid(16, 13), interval=(0, 1), parameters=rough)
        self.assertEqual(raised.exception.result.eigenvectors.shape[1], raised.exception.result.report["count"])

    def test_the_death_of_the_solver_is_an_exception(self):
        def kill(_line):
            for worker in self.workers():
                os.kill(worker, signal.SIGKILL)

        with self.assertRaisesRegex(rfddes.Error, "killed"):
            rfddes.solve(grid(200, 200), smallest=2000, ranks=1, progress=kill)

    def long_solve(self, ranks: int) -> "subprocess.Popen[str]":
        """An interpreter whose workers have begun."""
        solve = f"rfddes.solve(pencils.grid(200, 200), smallest=2000, ranks={ranks}, progress=True)"
        process = subprocess.Popen(
            [sys.executable, "-c", f"import rfddes, pencils; {solve}"],
            cwd=Path(__file__).parent,
            env={**os.environ, "TMPDIR": self.folder},
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: [signal.signal(number, signal.SIG_DFL) for number in (signal.SIGINT, signal.SIGHUP)],
        )
        assert process.stderr is not None
        process.stderr.readline()
        self.assertEqual(len(self.workers()), ranks)
        return process

    def test_ctrl_c_ends_the_ranks_and_leaves_nothing(self):
        with self.long_solve(2) as process:
            process.send_signal(signal.SIGINT)
            self.assertIn("KeyboardInterrupt", process.communicate()[1])
        self.assertEqual(self.leftovers(), [])

    def test_nothing_outlives_an_interpreter_that_is_killed(self) -> None:
        for number, ranks in ((signal.SIGTERM, 2), (signal.SIGHUP, 1), (signal.SIGKILL, 1), (signal.SIGKILL, 2)):
            with self.subTest(signal=number, ranks=ranks):
                with self.long_solve(ranks) as process:
                    process.send_signal(number)
                self.assertEqual(process.returncode, -number)
                self.assert_nothing_stays()

    def test_a_lack_of_room_for_files_is_named(self) -> None:
        """The first matrix does not fit, and of the second only the vectors do not."""
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        self.addCleanup(resource.setrlimit, resource.RLIMIT_FSIZE, limits)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
        for size in (5000, 500):
            with self.assertRaisesRegex(rfddes.StorageError, "shared memory.*ulimit -f") as raised:
                rfddes.solve(chain(size), smallest=50)
            self.assertNotIn("Traceback", str(raised.exception))
        self.assertEqual(self.leftovers(), [])

    def test_a_folder_that_takes_no_files_is_named(self) -> None:
        with mock.patch("tempfile.tempdir", f"{self.folder}/absent"):
            with self.assertRaisesRegex(rfddes.StorageError, f"{self.folder}.*TMPDIR"):
                rfddes.solve(chain(9), smallest=1)

    def test_workers_share_nothing_with_other_jobs(self) -> None:
        """Losing the race for a shared session directory comes to this: it cannot be made."""
        step = {"JOBID": "7", "NODELIST": "node[1-2]", "STEP_ID": "3", "PROCID": "1", "STEP_NUM_TASKS": "4"}
        with mock.patch.dict(os.environ, {f"SLURM_{name}": value for name, value in step.items()}, TMPDIR=os.devnull):
            for ranks in (1, 2):
                self.assertEqual(rfddes.count(chain(9), interval=(0, 4), ranks=ranks), 9)
        self.assertEqual(self.leftovers(), [])


if __name__ == "__main__":
    unittest.main()
