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


def recorded(what: str) -> str:
    """The path that the installation has noted for the library or the launcher, or nothing."""
    note = Path(__file__).with_name(f"{what}.txt")
    return note.read_text().strip() if note.exists() else ""


@cache
def library() -> ctypes.CDLL:
    path = os.environ.get("RFDDES_C_LIBRARY") or recorded("library") or str(Path(__file__).with_name("librfddes_c.so"))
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
        return value.encode(errors="surrogateescape")
    if isinstance(value, int) and abs(value) > np.iinfo(np.int32).max:
        raise InputError(f"The number {value} is too large.")
    return ctypes.c_double(value) if isinstance(value, float) else value


def layout_of(values: NDArray[Any]) -> int:
    return COMPLEX if np.iscomplexobj(values) else 0


class Engine:
    """A solver with this rank's rows of a problem. Its vectors have those rows too. Every call is collective."""

    def __init__(self, comm: int) -> None:
        self.progress: Progress = None
        self.size = self._rows = 0
        self._dtype: "np.dtype[Any]" = np.dtype(float)
        self._keeps_vectors = True
        self._is_last_solve = False
        self._kept_rows: Optional[int] = None
        self._interruption: Optional[BaseException] = None
        self._callback = ProgressFunction(self._listen)
        self._handle = ctypes.c_void_p()
        self._check(library().rfddes_create_distributed(ctypes.byref(self._handle), comm))
        self._call("set_progress", self._callback, None)

    def load(self, problem: Problem) -> None:
        """The library copies the arrays."""
        for which, rows in enumerate((problem.a, problem.m)):
            if rows is None:
                self._call("set_matrix", which, 0, 0, None, None, None, 0)
            else:
                arrays = (rows.starts, rows.indices, rows.values)
                self._call("set_matrix", which, rows.size, rows.count, *arrays, layout_of(rows.values))
        self.size, self._rows, self._dtype = problem.a.size, problem.a.count, problem.dtype

    def prepare(
        self, parameters: dict[str, Parameter], start: Optional[NDArray[Any]], auxiliary: Optional[NDArray[Any]]
    ) -> None:
        """Replaces all that an earlier job was given, or has set."""
        self._call("reset_parameters")
        for name, value in parameters.items():
            self.set(name, value)
        self._keeps_vectors = bool(parameters.get("Compute Vectors", True))
        self.set_auxiliary(np.empty((0, 0)) if auxiliary is None else auxiliary)
        columns = np.empty((0, 0)) if start is None else np.asfortranarray(start)
        self._call("set_start", columns.shape[1], columns, layout_of(columns))

    def keep_rows(self, rows: Optional[NDArray[np.int32]]) -> None:
        """None keeps all. The library takes no rows to mean that, so one stands in for an empty list."""
        self._kept_rows = None if rows is None else len(rows)
        listed = np.zeros(0 if rows is None else 1, np.int32) if rows is None or len(rows) == 0 else rows
        self._call("set_rows", len(listed), listed, 0)

    def expect_last_solve(self) -> None:
        """Lets it free the matrices once it has read them, and hand over the vectors instead of a copy."""
        self._is_last_solve = True
        self._call("release_matrices")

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
        columns = self._columns(vectors)
        self._call("set_auxiliary", columns.shape[1], columns, layout_of(columns))

    def count(self, lower: float, upper: float) -> int:
        counted = ctypes.c_int()
        self._count("count", float(lower), float(upper), ctypes.byref(counted))
        return counted.value

    def count_below(self, shifts: NDArray[np.float64]) -> list[int]:
        counts = np.empty(len(shifts), np.intc)
        self._count("count_below", len(shifts), shifts, counts)
        return [int(count) for count in counts]

    def solve_shifted(self, shift: float, B: NDArray[Any]) -> NDArray[Any]:
        loads = self._columns(B)
        solutions = np.empty(loads.shape, loads.dtype, order="F")
        self._call("solve_shifted", shift, loads.shape[1], loads, solutions, layout_of(loads))
        return solutions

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

    def _columns(self, vectors: NDArray[Any]) -> NDArray[Any]:
        """They are complex if the pencil is."""
        return np.asfortranarray(vectors, np.result_type(vectors.dtype, self._dtype))

    def _count(self, function: str, *arguments: Any) -> None:
        if self._call(function, *arguments) == UNCONVERGED:
            raise NotConverged(Result(np.empty(0), None, np.empty(0), {"converged": False, "reason": self._message()}))

    def _solve(self, function: str, *arguments: Any) -> Result:
        self._call(function, *arguments)
        report = json.loads(library().rfddes_report(self._handle))
        values, residuals = np.empty((2, library().rfddes_pairs(self._handle)))
        self._call("get_values", values)
        self._call("get_residuals", residuals)
        vectors = None
        if self._keeps_vectors:
            rows = self._rows if self._kept_rows is None else self._kept_rows
            vectors = np.empty((rows, len(values)), self._dtype, order="F")
            if rows > 0:
                self._call("take_vectors" if self._is_last_solve else "get_vectors", vectors)
        result = Result(values, vectors, residuals, report)
        if not result.converged:
            raise NotConverged(result)
        return result

    def _listen(self, line: bytes, _context: object) -> int:
        try:
            if self.progress:
                self.progress(line.decode(errors="replace"))
        except BaseException as error:  # It cannot cross the library, so it waits for the solve to stop.
            self._interruption = error
        return int(self._interruption is not None)

    def _call(self, function: str, *arguments: Any) -> int:
        status: int = getattr(library(), f"rfddes_{function}")(self._handle, *map(as_argument, arguments))
        self._check(status)
        return status

    def _check(self, status: int) -> None:
        interruption, self._interruption = self._interruption, None
        if interruption is not None:
            raise interruption
        if status not in (0, UNCONVERGED):
            raise ERRORS.get(status, Error)(self._message())

    def _message(self) -> str:
        return str(library().rfddes_message(self._handle).decode(errors="replace"))
