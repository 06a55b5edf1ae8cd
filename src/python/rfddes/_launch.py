"""Runs a job in processes of its own, so that it can use all cores, and nothing in it can end the caller's."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import deque
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ._jobs import Job, Outcome
from ._machine import environment
from ._problem import Problem, Progress
from ._result import Error

PROGRESS = "rfddes: "
PATIENCE = 5  # Seconds for the launcher to end its ranks.


def command(folder: Path, ranks: int) -> list[str]:
    worker = [sys.executable, "-m", "rfddes._worker", str(folder), str(ranks)]
    if ranks == 1:
        return worker
    launcher = shutil.which("mpirun")
    if launcher is None:
        raise Error("mpirun was not found. Install Open MPI's launcher, or pass ranks=1.")
    return [launcher, "--oversubscribe", "--bind-to", "none", "-np", str(ranks), *worker]


def stop(process: "subprocess.Popen[str]") -> None:
    if process.poll() is not None:
        return
    os.killpg(process.pid, signal.SIGTERM)
    try:
        process.wait(PATIENCE)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)


def run(folder: Path, ranks: int, progress: Progress) -> None:
    others: deque[str] = deque(maxlen=30)
    # In a session of their own, the ranks get no Ctrl-C: the caller does, and ends them.
    with subprocess.Popen(
        command(folder, ranks),
        cwd=folder,
        env=environment(ranks),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            for line in process.stdout or ():
                if not line.startswith(PROGRESS):
                    others.append(line)
                elif progress:
                    progress(line.removeprefix(PROGRESS).rstrip())
            status = process.wait()
        finally:
            stop(process)
    if status != 0:
        killed = status in (-signal.SIGKILL, 128 + signal.SIGKILL)
        hint = " It was killed, perhaps for lack of memory." if killed else ""
        raise Error(f"The solver's process ended with the status {status}.{hint}\n{''.join(others)}".rstrip())


def launch(job: Job, problem: Problem, ranks: int, progress: Progress) -> Any:
    with tempfile.TemporaryDirectory(prefix="rfddes-") as name:
        folder = Path(name)
        for rank in range(ranks):
            (folder / f"job{rank}").write_bytes(pickle.dumps((job, problem.share(rank, ranks))))
        run(folder, ranks, progress)
        outcome: Outcome = pickle.loads((folder / "outcome").read_bytes())
        paths = (folder / f"vectors{rank}.npy" for rank in range(ranks))
        blocks: list[Optional[Any]] = [np.load(path, mmap_mode="r") for path in paths if path.exists()]
        return outcome.deliver(blocks)
