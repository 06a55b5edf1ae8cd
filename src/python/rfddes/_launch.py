"""Starts ranks as processes of their own, talks to them, and ends them. Nothing in them can end the caller."""

import os
import secrets
import selectors
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Iterator

from ._jobs import Outcome
from ._keeper import PATIENCE
from ._machine import environment
from ._native import recorded
from ._parcel import Parcel, is_own, receive
from ._problem import Progress
from ._result import Error, StorageError

LAUNCHER_BYTES = 1 << 20  # With less room than this, a failure may be that of mpirun's own files.
QUOTED_BYTES = 4000  # Of what the ranks have printed last.


def launcher() -> str:
    """That of the MPI which the library was built on, as far as that is known."""
    own = "" if os.environ.get("RFDDES_C_LIBRARY") else recorded("launcher")
    for name in (own, "mpirun", "mpiexec"):
        if name and (found := shutil.which(name)):
            return found
    raise Error("Neither mpirun nor mpiexec was found. Install the launcher of your MPI, or pass ranks=1.")


def command(folder: Path, ranks: int, address: str) -> list[str]:
    worker = [sys.executable, "-m", "rfddes._worker", str(folder), str(ranks), address]
    return worker if ranks == 1 else [launcher(), "-n", str(ranks), *worker]


def storage_error(cause: object) -> StorageError:
    place = tempfile.tempdir or "any folder"
    return StorageError(
        f"The solver's temporary files cannot be written in {place}: {cause}. Make room, set TMPDIR to another "
        "folder, or pass comm=MPI.COMM_SELF, which needs no files."
    )


def failure(status: int, output: str, folder: Path) -> Error:
    # As a lone process reports it, Open MPI's launcher, and MPICH's.
    killed = status in (-signal.SIGKILL, 128 + signal.SIGKILL, signal.SIGKILL)
    if not killed and folder.exists() and shutil.disk_usage(folder).free < LAUNCHER_BYTES:
        return storage_error("the disk is full")
    hint = " It was killed, perhaps for lack of memory." if killed else ""
    return Error(f"The solver's process ended with the status {status}.{hint}\n{output}".rstrip())


class Crew:
    """Ranks that wait for orders. After any exception from a member, only end() may be called."""

    def __init__(self, ranks: int) -> None:
        self.ranks = ranks
        self._lines: list[socket.socket] = []
        self._output = b""
        self._cleanup = ExitStack()
        self._is_idle = False

    def start(self) -> None:
        try:
            self._folder = Path(tempfile.mkdtemp(prefix="rfddes-")).absolute()
        except OSError as error:
            raise storage_error(error.strerror) from None
        self._cleanup.callback(shutil.rmtree, self._folder, ignore_errors=True)
        keeper = self._start_keeper()
        # An abstract address has no file, whose path could be too long.
        address = f"rfddes-{secrets.token_hex(16)}"
        with socket.socket(socket.AF_UNIX) as door:
            door.bind("\0" + address)
            door.listen(self.ranks)
            # In a session of their own, the ranks get no Ctrl-C: the caller does, and ends them.
            self._process = subprocess.Popen(
                command(self._folder, self.ranks, address),
                cwd=self._folder,
                env=environment(self._folder, self.ranks),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                start_new_session=True,
            )
            self._cleanup.enter_context(self._process)
            self._cleanup.callback(self._stop)
            assert keeper.stdin is not None
            keeper.stdin.write(b"%d " % self._process.pid)
            self._admit(door)

    def ask(self, order: Parcel, progress: Progress) -> list[Outcome]:
        """The outcome of each rank. Their arrays are valid until the next order."""
        self._is_idle = False
        if self._process.poll() is not None:  # Ranks outlive their launcher by a moment.
            raise self._failure()
        for line in self._lines:
            with suppress(ConnectionError):  # The answer shows it too, after any that says why.
                order.send(line)
        outcomes: dict[socket.socket, Outcome] = {}
        while len(outcomes) < self.ranks:
            for line in self._ready([line for line in self._lines if line not in outcomes]):
                message = self._receive(line)
                if isinstance(message, Error):
                    raise message
                if isinstance(message, Outcome):
                    outcomes[line] = message
                elif progress:
                    progress(message)
        self._is_idle = True
        return [outcomes[line] for line in self._lines]

    def end(self) -> None:
        self._cleanup.close()

    def _start_keeper(self) -> "subprocess.Popen[bytes]":
        """It does the work of end() if this process is killed."""
        script = str(Path(__file__).with_name("_keeper.py"))
        keeper = subprocess.Popen(
            [sys.executable, "-I", "-S", script, str(self._folder), str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            start_new_session=True,
        )
        self._cleanup.enter_context(keeper)
        self._cleanup.callback(keeper.kill)
        return keeper

    def _admit(self, door: socket.socket) -> None:
        while len(self._lines) < self.ranks:
            for _ in self._ready([door]):
                line, _ = door.accept()
                line.setblocking(True)
                if is_own(line):
                    self._lines.append(line)
                else:
                    line.close()
        self._lines = sorted(self._lines, key=self._receive)

    def _ready(self, lines: list[socket.socket]) -> Iterator[socket.socket]:
        """Waits for any of them, or for the ranks to print something."""
        assert self._process.stdout is not None
        with selectors.PollSelector() as selector:
            selector.register(self._process.stdout, selectors.EVENT_READ)
            for line in lines:
                selector.register(line, selectors.EVENT_READ)
            ready = [key.fileobj for key, _ in selector.select()]
        if heard := [line for line in lines if line in ready]:
            yield from heard
        elif printed := self._process.stdout.read(QUOTED_BYTES):
            self._output = (self._output + printed)[-QUOTED_BYTES:]
        else:
            raise self._failure()

    def _receive(self, line: socket.socket) -> Any:
        try:
            return receive(line)
        except ConnectionError:
            raise self._failure() from None

    def _failure(self) -> Error:
        if not self._has_ended():
            self._stop()
        return failure(self._process.wait(), self._output[-QUOTED_BYTES:].decode(errors="replace"), self._folder)

    def _has_ended(self) -> bool:
        """Waits for that, though not for ever."""
        with suppress(subprocess.TimeoutExpired):
            self._output += self._process.communicate(timeout=PATIENCE)[0]
        return self._process.returncode is not None

    def _stop(self) -> None:
        """Idle ranks end by themselves when their line does."""
        for line in self._lines:
            with line, suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)  # A forked process may have a copy.
        if self._is_idle and self._process.poll() is None:
            self._has_ended()
        for number in (signal.SIGTERM, signal.SIGKILL):
            if self._process.poll() is None:
                os.killpg(self._process.pid, number)
                self._has_ended()
