"""Runs a job in processes of its own, so that it can use all cores, and nothing in it can end the caller's."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import deque
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np

from ._jobs import Job, Outcome
from ._keeper import PATIENCE
from ._machine import environment
from ._problem import Problem, Progress
from ._result import Error, StorageError, TooLargeError

PROGRESS = "rfddes: "
# The exit statuses of a worker that could not write its files, or ran out of memory outside the library.
NO_STORAGE = 74
NO_MEMORY = 75
LAUNCHER_BYTES = 1 << 20  # With less room than this, a failure may be that of mpirun's own files.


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


def storage_error(cause: object) -> StorageError:
    place = tempfile.tempdir or "any folder"
    return StorageError(
        f"The solver's temporary files cannot be written in {place}: {cause}. Make room, set TMPDIR to another "
        "folder, or pass comm=MPI.COMM_SELF, which needs no files."
    )


def failure(status: int, output: str, folder: Path) -> Error:
    if status == NO_STORAGE:
        return storage_error("the disk is full, or a limit on files is reached")
    if status == NO_MEMORY:
        return TooLargeError("The solver's process ran out of memory.")
    if shutil.disk_usage(folder).free < LAUNCHER_BYTES:
        return storage_error("the disk is full")
    killed = status in (-signal.SIGKILL, 128 + signal.SIGKILL)
    hint = " It was killed, perhaps for lack of memory." if killed else ""
    return Error(f"The solver's process ended with the status {status}.{hint}\n{output}".rstrip())


@contextmanager
def kept_folder() -> Iterator[tuple[Path, Callable[[int], object]]]:
    """A temporary folder, and a function that takes process groups. Neither outlives this process, however it ends."""
    try:
        folder = tempfile.TemporaryDirectory(prefix="rfddes-")
    except OSError as error:
        raise storage_error(error.strerror) from None
    script = str(Path(__file__).with_name("_keeper.py"))
    with folder as name, subprocess.Popen(
        [sys.executable, "-I", "-S", script, name, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        start_new_session=True,
    ) as keeper:
        try:
            yield Path(name).absolute(), lambda group: keeper.stdin and keeper.stdin.write(b"%d " % group)
        finally:
            folder.cleanup()
            keeper.kill()


def run(folder: Path, ranks: int, progress: Progress, keep: Callable[[int], object]) -> None:
    others: deque[str] = deque(maxlen=30)
    # In a session of their own, the ranks get no Ctrl-C: the caller does, and ends them.
    with subprocess.Popen(
        command(folder, ranks),
        cwd=folder,
        env=environment(folder, ranks),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            keep(process.pid)
            for line in process.stdout or ():
                if not line.startswith(PROGRESS):
                    others.append(line)
                elif progress:
                    progress(line.removeprefix(PROGRESS).rstrip())
            status = process.wait()
        finally:
            stop(process)
    if status != 0:
        raise failure(status, "".join(others), folder)


def launch(job: Job, problem: Problem, ranks: int, progress: Progress) -> Any:
    with kept_folder() as (folder, keep):
        try:
            for rank in range(ranks):
                (folder / f"job{rank}").write_bytes(pickle.dumps((job, problem.share(rank, ranks))))
        except OSError as error:
            raise storage_error(error.strerror) from None
        run(folder, ranks, progress, keep)
        outcome: Outcome = pickle.loads((folder / "outcome").read_bytes())
        paths = (folder / f"vectors{rank}.npy" for rank in range(ranks))
        blocks = [np.load(path, mmap_mode="r") for path in paths if path.exists()]
        return outcome.deliver(np.concatenate(blocks) if blocks else None)
