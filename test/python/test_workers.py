"""How long the processes of a Solver live."""

import os
import signal
import subprocess
import sys
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose

import rfddes
from pencils import chain, chain_spectrum, grid
from processes import WithFolder


def is_asleep(process: int) -> bool:
    return "State:\tS" in Path(f"/proc/{process}/status").read_text()


class Workers(WithFolder):
    def check(self, solver: rfddes.Solver, size: int) -> None:
        assert_allclose(solver.solve(smallest=2).eigenvalues, chain_spectrum(size)[:2], 1e-9)

    def interpreter(self, script: str) -> "subprocess.Popen[str]":
        start = "import os, sys, rfddes, pencils\nsolver = rfddes.Solver(pencils.chain(9), ranks=2)\n"
        return subprocess.Popen(
            [sys.executable, "-c", start + script],
            cwd=Path(__file__).parent,
            env={**os.environ, "TMPDIR": self.folder},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def test_they_stay_asleep_between_calls_and_end_with_the_solver(self) -> None:
        files = os.listdir("/proc/self/fd")
        with rfddes.Solver(chain(30), ranks=2) as solver:
            workers = self.workers()
            solver.update(chain(40))
            with self.assertRaises(rfddes.InputError):
                solver.solve(smallest=41)
            self.check(solver, 40)
            self.assertEqual((self.workers(), len(workers)), (workers, 2))
            deadline = time.monotonic() + 30
            while not all(map(is_asleep, workers)):
                self.assertLess(time.monotonic(), deadline)
        self.assertEqual(self.leftovers(), [])
        self.assertEqual(os.listdir("/proc/self/fd"), files)

    def test_they_end_with_a_solver_that_is_dropped_or_refused(self) -> None:
        rfddes.Solver(chain(9), ranks=2)
        self.assertEqual(self.leftovers(), [])
        with self.assertRaises(rfddes.InputError):
            rfddes.Solver(np.nan * chain(9), ranks=2)
        self.assertEqual(self.leftovers(), [])

    def test_a_process_that_is_killed_between_calls_goes_unnoticed(self) -> None:
        for ranks in (1, 2):
            with rfddes.Solver(chain(30), ranks=ranks) as solver:
                solver.update(chain(40))
                os.kill(self.workers()[-1], signal.SIGKILL)
                self.check(solver, 40)
                os.kill(self.workers()[0], signal.SIGKILL)
                solver.update(chain(50))
                self.check(solver, 50)
            self.assert_nothing_stays()

    def test_a_killed_launcher_goes_unnoticed(self) -> None:
        with rfddes.Solver(chain(30), ranks=2) as solver:
            names = ("mpirun", "prterun")  # Since Open MPI 5, the first turns into the second.
            launcher = next(number for number, words in self.processes().items() if Path(words[0]).name in names)
            os.kill(launcher, signal.SIGKILL)
            os.waitid(os.P_PID, launcher, os.WEXITED | os.WNOWAIT)
            self.check(solver, 30)
        self.assert_nothing_stays()

    def test_the_launcher_of_another_mpi_is_named(self) -> None:
        is_open_mpi = b"open-mpi" in subprocess.check_output(["mpirun", "--version"])
        rank = "PMI_RANK" if is_open_mpi else "OMPI_COMM_WORLD_RANK"
        stranger = Path(self.folder, "mpirun")
        stranger.write_text(f'#!/bin/sh\nshift 2\n{rank}=1 "$@" &\n{rank}=0 "$@"\nwait\n')
        stranger.chmod(0o755)
        with mock.patch.dict(os.environ, PATH=self.folder), self.assertRaisesRegex(rfddes.Error, "another MPI"):
            rfddes.solve(chain(9), smallest=2, ranks=2)

    def test_a_call_that_is_killed_or_interrupted_leaves_the_solver_usable(self) -> None:
        def kill(_line: str) -> None:
            if victims:
                os.kill(victims.pop(), signal.SIGKILL)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with rfddes.Solver(chain(9), ranks=2) as solver:
            solver.update(grid(200, 200))
            victims = self.workers()[-1:]
            with self.assertRaisesRegex(rfddes.Error, "killed"):
                solver.solve(smallest=2000, progress=kill)
            self.assertEqual(solver.count(interval=(0, 6e-4)), 1)
            with self.assertRaises(KeyboardInterrupt):
                solver.solve(smallest=2000, progress=lambda _line: signal.raise_signal(signal.SIGINT))
            self.assertEqual(self.leftovers(), [])
            self.assertEqual(solver.count(interval=(0, 6e-4)), 1)

    def test_a_much_larger_pencil_gets_more_ranks(self) -> None:
        with mock.patch("rfddes._machine.usable_cores", lambda: 2), rfddes.Solver(chain(9)) as solver:
            self.assertEqual(len(self.workers()), 1)
            for size in (30000, 9):
                solver.update(chain(size))
                self.assertEqual((solver.count(interval=(0, 4)), len(self.workers())), (size, 2))

    def test_threads_take_turns_and_progress_cannot_call_back(self) -> None:
        with ThreadPoolExecutor(3) as pool:
            with ThreadPoolExecutor(1) as maker:
                solver = maker.submit(rfddes.Solver, chain(40)).result()
            with solver:
                self.assertEqual(list(pool.map(lambda top: solver.count(interval=(0, top)), [2, 4] * 5)), [20, 40] * 5)
                with self.assertRaisesRegex(rfddes.Error, "middle of a call"):
                    solver.solve(smallest=1, progress=lambda _line: solver.update(chain(9)))
                self.check(solver, 40)

    def test_they_end_with_the_interpreter(self) -> None:
        with self.interpreter("") as process:
            pass
        self.assertEqual((process.returncode, self.leftovers()), (0, []))

    def test_a_forked_process_neither_ends_them_nor_keeps_them(self) -> None:
        script = """
if (child := os.fork()) == 0:
    try:
        solver.count(interval=(0, 4))
    except rfddes.Error as error:
        print(error, flush=True)
    solver.close()
    sys.exit()
os.waitpid(child, 0)
if os.fork() != 0:
    print(solver.count(interval=(0, 4)), flush=True)
sys.stdin.read()
"""
        with self.interpreter(script) as process:
            assert process.stdout is not None
            self.assertIn("after the fork", process.stdout.readline())
            workers = self.workers()
            self.assertEqual(process.stdout.readline(), "9\n")
            self.assertEqual((self.workers(), len(workers)), (workers, 2))
            process.kill()
            self.assert_nothing_stays()


if __name__ == "__main__":
    unittest.main()
