"""Reads and draws models with the program's own code, in another process. See src/c/ModelBridge.cpp."""

import ctypes
from contextlib import closing
from functools import partial
from typing import Any, Mapping, Union

import numpy as np
from numpy.typing import NDArray

from ._jobs import Errand
from ._native import ERRORS, library
from ._result import Error, TooLargeError
from ._workers import Workers

Bytes = NDArray[np.uint8]
Arguments = Mapping[str, Union[bytes, NDArray[Any]]]
Receiver = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_longlong)


def call_library(reads: bool, arguments: Arguments) -> dict[str, Bytes]:
    results: dict[str, Bytes] = {}
    lost = []

    def receive(name: bytes, address: int, size: int) -> None:
        try:
            results[name.decode(errors="replace")] = copy = np.empty(size, np.uint8)
            ctypes.memmove(copy.ctypes.data, address, size)
        except MemoryError:  # It cannot cross the library.
            lost.append(name)

    arrays = [np.frombuffer(own, np.uint8) if isinstance(own, bytes) else own for own in arguments.values()]
    count = len(arrays)
    status = library().rfddes_private_model(
        int(reads),
        count,
        (ctypes.c_char_p * count)(*(name.encode() for name in arguments)),
        (ctypes.c_void_p * count)(*(array.ctypes.data for array in arrays)),
        (ctypes.c_longlong * count)(*(array.nbytes for array in arrays)),
        Receiver(receive),
    )
    if lost:
        raise TooLargeError("The model does not fit in memory.")
    if status != 0:
        raise ERRORS.get(status, Error)(results["message"].tobytes().decode(errors="replace"))
    return results


def run(reads: bool, arguments: Arguments) -> dict[str, Bytes]:
    """The arrays must be contiguous."""
    with closing(Workers(1)) as workers:
        results: dict[str, Bytes] = workers.run_errand(Errand(partial(call_library, reads, arguments)))
        return results
