"""The C library, through ctypes."""

import ctypes
import json
import numbers
import os
from functools import cache
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._problem import Parameter, Problem, Progress
from ._result import Error, InputError, NotConverged, Result, TooLargeError

# From rfddes.h.
WORLD = -1
COMPLEX = 8
UNCONVERGED = 3
ERRORS = {2: InputError, 4: TooLargeError}
ProgressFunction = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)


@cache
def library() -> ctypes.CDLL:
    path = os.environ.get("RFDDES_C_LIBRARY") or str(Path(__file__).with_name("librfddes_c.so"))
    try:
        # The plug-ins of MPI, and the solver's search for OpenBLAS, need the symbols to be global.
        loaded = ctypes.CDLL(path, ctypes.RTLD_GLOBAL)
    except OSError as error:
        raise Error(f"The library of RFDDES cannot be loaded: {error}") from error
    loaded.rfddes_message.restype = loaded.rfddes_report.restype = ctypes.c_char_p
    return loaded


def as_argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, int) and abs(value) > np.iinfo(np.int32).max:
        raise InputError(f"The number {value} is too large.")
    return ctypes.c_double(value) if isinstance(value, float) else value


class Engine:
    """A solver with this rank's rows of a problem. Its vectors have those rows too. Every call is collective."""

    def __init__(self, problem: Problem, comm: int, progress: Progress) -> None:
        self.problem = problem
        self._progress = progress
        self._interruption: Optional[BaseException] = None
        self._callback = ProgressFunction(self._listen)
        self._handle = ctypes.c_void_p()
        self._check(library().rfddes_create_distributed(ctypes.byref(self._handle), comm))

    def load(self) -> None:
        self._call("set_progress", self._callback, None)
        for name, value in self.problem.parameters.items():
            self.set(name, value)
        for which, rows in enumerate((self.problem.a, self.problem.m)):
            if rows is not None:
                layout = COMPLEX if np.iscomplexobj(rows.values) else 0
                self._call("set_matrix", which, rows.size, rows.count, rows.starts, rows.indices, rows.values, layout)

    def close(self) -> None:
        library().rfddes_destroy(self._handle)

    def set(self, name: str, value: Parameter) -> None:
        if isinstance(value, (numbers.Integral, np.bool_)):
            self._call("set_integer", name, int(value))
        elif isinstance(value, numbers.Real):
            self._call("set_real", name, float(value))
        else:
            self._call("set_string", name, str(value))

    def set_auxiliary(self, vectors: NDArray[Any]) -> None:
        columns = np.asfortranarray(vectors, self.problem.dtype)
        self._call("set_auxiliary", columns.shape[1], columns, COMPLEX if np.iscomplexobj(columns) else 0)

    def count(self, lower: float, upper: float) -> int:
        counted = ctypes.c_int()
        if self._call("count", float(lower), float(upper), ctypes.byref(counted)) == UNCONVERGED:
            raise NotConverged(Result(np.empty(0), None, np.empty(0), {"converged": False, "reason": self._message()}))
        return counted.value

    def interval(self, lower: float, upper: float) -> Result:
        return self._solve("solve", float(lower), float(upper))

    def smallest(self, count: int) -> Result:
        return self._solve("solve_smallest", count)

    def nearest(self, target: float, count: int) -> Result:
        return self._solve("solve_nearest", float(target), count)

    def above(self, shift: float, count: int) -> Result:
        return self._solve("solve_above", float(shift), count)

    def below(self, shift: float, count: int) -> Result:
        return self._solve("solve_below", float(shift), count)

    def which(self, which: str, count: int) -> Result:
        self.set("Which", which)
        return self._solve("solve_which", count)

    def _solve(self, function: str, *arguments: Any) -> Result:
        self._call(function, *arguments)
        report = json.loads(library().rfddes_report(self._handle))
        values, residuals = np.empty((2, library().rfddes_pairs(self._handle)))
        self._call("get_values", values)
        self._call("get_residuals", residuals)
        vectors = None
        if self.problem.parameters.get("Compute Vectors", True):
            vectors = np.empty((self.problem.a.count, len(values)), self.problem.dtype, order="F")
            self._call("get_vectors", vectors)
        result = Result(values, vectors, residuals, report)
        if not result.converged:
            raise NotConverged(result)
        return result

    def _listen(self, line: bytes, _context: object) -> int:
        try:
            if self._progress:
                self._progress(line.decode(errors="replace"))
        except BaseException as error:  # It cannot cross the library, so it waits for the solve to stop.
            self._interruption = error
        return int(self._interruption is not None)

    def _call(self, function: str, *arguments: Any) -> int:
        status: int = getattr(library(), f"rfddes_{function}")(self._handle, *map(as_argument, arguments))
        self._check(status)
        return status

    def _check(self, status: int) -> None:
        if self._interruption:
            raise self._interruption
        if status not in (0, UNCONVERGED):
            raise ERRORS.get(status, Error)(self._message())

    def _message(self) -> str:
        return str(library().rfddes_message(self._handle).decode(errors="replace"))
