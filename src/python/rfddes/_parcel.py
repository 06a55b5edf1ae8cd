"""Messages between the caller and its ranks. The arrays in them go through shared memory, and the rest is pickled."""

import array
import ctypes
import mmap
import os
import pickle
import socket
import struct
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._result import StorageError

ALIGNMENT = 64
SPARE_BYTES = 1 << 26  # So much is kept for a later value, however small the present one is.
PIECE_BYTES = 1 << 24  # Large vectors move by such pieces, each of which is freed once it is copied.
LENGTH = struct.Struct("Q")
CREDENTIALS = struct.Struct("iII")


def storage_error(cause: object) -> StorageError:
    return StorageError(
        f"The matrices or the vectors cannot be put in shared memory: {cause}. Raise the limits on files (ulimit -f "
        "and -n), free some memory, or pass comm=MPI.COMM_SELF, which shares nothing."
    )


def memory_file() -> int:
    """A Python that was built for an old C library, as conda's may be, lacks os.memfd_create()."""
    close_on_exec = 1
    descriptor: int = ctypes.CDLL(None, use_errno=True).memfd_create(b"rfddes", close_on_exec)
    if descriptor < 0:
        raise storage_error(os.strerror(ctypes.get_errno()))
    return descriptor


def give_back(spent: NDArray[Any], advice: int) -> None:
    """Frees the pages that lie wholly in a contiguous array. If the system declines, they are freed later."""
    start = spent.ctypes.data + -spent.ctypes.data % mmap.PAGESIZE
    length = (spent.ctypes.data + spent.nbytes - start) // mmap.PAGESIZE * mmap.PAGESIZE
    if length > 0:
        ctypes.CDLL(None).madvise(ctypes.c_void_p(start), ctypes.c_size_t(length), advice)


def joined(blocks: list[NDArray[Any]]) -> NDArray[Any]:
    """Stacks the rows of blocks of vectors that have been received, and that nobody will read again."""
    whole = np.empty((sum(map(len, blocks)), blocks[0].shape[1]), blocks[0].dtype, order="F")
    if whole.nbytes <= SPARE_BYTES:
        np.concatenate(blocks, out=whole)
        return whole
    width = max(1, PIECE_BYTES // whole[:, 0].nbytes)
    for first in range(0, whole.shape[1], width):
        pieces = [block[:, first: first + width] for block in blocks]
        np.concatenate(pieces, out=whole[:, first: first + width])
        for piece in pieces:
            if piece.flags.f_contiguous:
                give_back(piece, mmap.MADV_REMOVE)
    return whole


class Parcel:
    """Holds one value, which can be sent any number of times.

    The memory is a file without a name, so it takes no room in /dev/shm, and ends with its last user. It serves one
    value after the other, since fresh pages would cost several times the copy.
    """

    def __init__(self) -> None:
        self._file = open(memory_file(), "r+b", buffering=0)
        self._memory: Union[mmap.mmap, bytearray] = bytearray()  # A mapping cannot be empty.
        self._label = b""

    def pack(self, value: object, is_spent: bool = False) -> "Parcel":
        """Copies the value over the last one, which nobody may read any more. A spent one loses its large arrays."""
        buffers: list[pickle.PickleBuffer] = []
        frame = pickle.dumps(value, 5, buffer_callback=buffers.append)
        spans, end = [], 0
        for buffer in buffers:
            start = end + -end % ALIGNMENT
            end = start + buffer.raw().nbytes
            spans.append((start, end))
        if not end <= len(self._memory) <= max(2 * end, SPARE_BYTES):
            self._resize(end + end // 16)  # A pattern may grow a little from step to step.
        for buffer, (start, _) in zip(buffers, spans):
            source = buffer.raw()
            for done in range(0, len(source), PIECE_BYTES):
                self._write(start + done, source[done: done + PIECE_BYTES])
                if is_spent and len(source) > PIECE_BYTES:
                    give_back(np.frombuffer(source[done: done + PIECE_BYTES], np.uint8), mmap.MADV_DONTNEED)
        self._label = pickle.dumps((frame, spans, end))
        return self

    def send(self, line: socket.socket) -> None:
        """Raises ConnectionError if the other end has gone."""
        rights = (socket.SOL_SOCKET, socket.SCM_RIGHTS, array.array("i", [self._file.fileno()]))
        line.sendmsg([LENGTH.pack(len(self._label))], [rights], socket.MSG_NOSIGNAL)
        line.sendall(self._label, socket.MSG_NOSIGNAL)

    def close(self) -> None:
        self._memory = bytearray()
        self._file.close()

    def _write(self, start: int, piece: memoryview) -> None:
        try:
            os.posix_fallocate(self._file.fileno(), start, len(piece))  # Or a lack of pages would be a SIGBUS.
        except OSError as error:
            raise storage_error(error.strerror) from None
        self._memory[start: start + len(piece)] = piece

    def _resize(self, size: int) -> None:
        self._memory = bytearray()
        try:
            self._file.truncate(size)
            if size > 0:
                self._memory = mmap.mmap(self._file.fileno(), size)
        except OSError as error:
            raise storage_error(error.strerror) from None


def receive(line: socket.socket) -> Any:
    """Its arrays are read-only, and valid until the sender packs again. Raises ConnectionError if that has gone."""
    head, files, _, _ = socket.recv_fds(line, LENGTH.size, 1)
    if not files:
        raise ConnectionResetError
    try:
        label = memoryview(bytearray(LENGTH.unpack(head)[0]))
        rest = label
        while rest:
            if not (received := line.recv_into(rest)):
                raise ConnectionResetError
            rest = rest[received:]
        frame, spans, size = pickle.loads(label)
        # Only a mapping that could be written to can free its pages.
        memory = memoryview(mmap.mmap(files[0], size) if size else b"").toreadonly()
    finally:
        os.close(files[0])
    return pickle.loads(frame, buffers=[memory[start:end] for start, end in spans])


def is_own(line: socket.socket) -> bool:
    """Whether the other end belongs to this user. Anyone can reach the socket, and a pickle can run any code."""
    _, user, _ = CREDENTIALS.unpack(line.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, CREDENTIALS.size))
    return bool(user == os.geteuid())
