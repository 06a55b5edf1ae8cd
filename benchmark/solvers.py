"""Runs RFDDES and its peers on a case, and measures time and memory."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union
from xml.etree import ElementTree

import numpy as np
import scipy.sparse as sparse

from pardiso_input import write_pencil
from pencils import Case, Values

Parameters = dict[str, Union[bool, int, float, str]]
BUILD = Path(os.environ.get("RFDDES_BUILD", "build"))
PARDISO = BUILD / "pardiso/pardiso_lanczos"  # It exists only where MKL does.
PATIENCE = 120  # Seconds after which BlockKrylovSchur is stopped.
SHORT = 8  # A run of fewer seconds is done twice, since fresh memory alone can cost it a fifth.


@dataclass(frozen=True)
class Run:
    """`seconds` is the whole process for RFDDES, and the solve alone for a peer. `gib` is the largest rank's peak."""

    seconds: float
    gib: float
    report: dict[str, Any]

    @property
    def values(self) -> Values:
        return np.sort(self.report["eigenvalues"])

    @property
    def cost(self) -> str:
        return f"{self.seconds:{'.2g' if self.seconds < 1 else '.1f'}} s, {self.gib:.2f} GiB"

    def errors(self, exact: Values) -> Values:
        return abs(self.values / exact - 1)

    def check(self, exact: Optional[Values]) -> "Run":
        """Guards against timing the wrong eigenvalues. The lowest of a stiff pencil agree to only six digits."""
        if exact is not None and not (len(exact) == len(self.values) and self.errors(exact).max() < 1e-5):
            raise SystemExit(f"A solver's {len(self.values)} eigenvalues are not the {len(exact)} expected ones.")
        return self


def mpiexec(ranks: int, bind: bool) -> list[Any]:
    """The words that start a program on any MPI, which reads its own settings and ignores the others."""
    settings = ["OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe"]
    if ranks > len(os.sched_getaffinity(0)):
        settings += ["OMPI_MCA_mpi_yield_when_idle=1", "MPIR_CVAR_ENABLE_HEAVY_YIELD=1"]
        settings += ["MPIR_CVAR_DEVICE_COLLECTIVES=none"]
    if not bind:
        settings += ["OMPI_MCA_hwloc_base_binding_policy=none", "PRTE_MCA_hwloc_default_binding_policy=none"]
    return ["env", *settings, "mpiexec", "-n", ranks]


class Solvers:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.known: dict[str, Run] = {}

    def launch(
        self, command: list[Any], ranks: int, allowed: tuple[int, ...] = (0,), limit: int = 3600, bind: bool = True
    ) -> Run:
        """The command prints one JSON object. Raises TimeoutError after `limit` seconds."""
        peaks = self.scratch / "peaks"
        peaks.write_text("")
        launcher = ["env", f"MPIEXEC_TIMEOUT={limit}", *mpiexec(ranks, bind)]
        words = [*launcher, "/usr/bin/time", "--quiet", "--append", "--output", peaks, "--format", "%M", *command]
        start = time.perf_counter()
        done = subprocess.run(list(map(str, words)), stdin=subprocess.DEVNULL, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in allowed and seconds >= limit:
            raise TimeoutError(f"{command[0]} ran for more than {limit} s.")
        if done.returncode not in allowed:
            raise SystemExit(f"{command[0]} ended with status {done.returncode}:\n{done.stderr}")
        gib = max(map(int, peaks.read_text().split()), default=0) / 2**20
        return Run(seconds, gib, json.JSONDecoder().raw_decode(done.stdout)[0])

    def rfddes(
        self,
        case: Case,
        parameters: Optional[Parameters] = None,
        ranks: int = 2,
        vectors: bool = True,
        smallest: Optional[int] = None,
    ) -> Run:
        """Solves for the interval, or for the `smallest` so many. Tables that ask for the same run share it."""
        parameters = parameters or {}
        key = repr((case.key, case.lower, case.upper, parameters, ranks, vectors, smallest))
        if key not in self.known:
            command: list[Any] = [BUILD / "bin/rfddes", "solve", *case.files(self.scratch)]
            command += ["--smallest", smallest] if smallest else ["--interval", case.lower, case.upper]
            command += ["--params", self.write(parameters), "--report", "-", "--quiet"]
            command += ["--vectors", self.scratch / "vectors.npy"] if vectors else ["--values-only"]
            refined = parameters.get("Refine", True)
            run = self.launch(command, ranks, (0,) if refined else (0, 3))
            (self.scratch / "vectors.npy").unlink(missing_ok=True)
            if run.seconds < SHORT and ranks <= 2:
                run = min(run, self.launch(command, ranks, (0,) if refined else (0, 3)), key=lambda each: each.seconds)
                (self.scratch / "vectors.npy").unlink(missing_ok=True)
            self.known[key] = run.check(case.exact if refined else None)
            print(f"  rfddes, {case.name}, {len(run.values)}, {parameters}: {run.seconds:.1f} s", flush=True)
        return self.known[key]

    def slepc(self, case: Case, factoriser: str, expected: Values, slicing: bool = True) -> Run:
        """Without slicing, it is told the count."""
        script = Path(__file__).with_name("slepc_peer.py")
        files = [path.with_suffix(".npz") for path in case.files(self.scratch)]
        count = 0 if slicing else len(expected)
        return self.peer([sys.executable, script, factoriser, case.lower, case.upper, count, *files], expected)

    def krylov_schur(self, case: Case, expected: Values) -> Optional[Run]:
        command = [BUILD / "benchmark/krylov_schur", (case.lower + case.upper) / 2, len(expected)]
        try:
            return self.peer([*command, *case.files(self.scratch)], expected, PATIENCE)
        except TimeoutError:
            return None

    def pardiso(self, case: Case, expected: Values) -> Run:
        """One process, with a thread for each rank of RFDDES. Like RFDDES, it gets the better of two short runs."""
        pencil = self.scratch / "pencil.bin"
        write_pencil(pencil, *(sparse.load_npz(path.with_suffix(".npz")) for path in case.files(self.scratch)))
        command = ["env", "OMP_NUM_THREADS=2", "MKL_NUM_THREADS=2", "OMP_PLACES=cores", "OMP_PROC_BIND=close"]
        command += ["GLIBC_TUNABLES=glibc.malloc.hugetlb=1"]  # Huge pages for the factor speed up its solves.
        command += map(str, [PARDISO, case.lower, case.upper, len(expected), pencil])
        run = self.peer(command, expected, ranks=1)
        if run.seconds < SHORT:
            run = min(run, self.peer(command, expected, ranks=1), key=lambda each: each.seconds)
        pencil.unlink()
        if not (run.report["residual"] < 1e-5 and run.report["overlap"] < 1e-5):
            raise SystemExit(f"The peer on PARDISO gave vectors for {case.name} that are not orthonormal eigenvectors.")
        return run

    def peer(self, command: list[Any], expected: Values, limit: int = 3600, ranks: int = 2) -> Run:
        """A single rank is not bound to a core, so that its threads can spread."""
        run = self.launch(command, ranks, limit=limit, bind=ranks > 1).check(expected)
        print(f"  peer, {len(expected)}: {run.report['seconds']:.1f} s", flush=True)
        return Run(run.report["seconds"], run.gib, run.report)

    def write(self, parameters: Parameters) -> Path:
        types = {bool: "bool", int: "int", float: "double", str: "string"}
        root = ElementTree.Element("ParameterList")
        for name, value in parameters.items():
            text = str(value).lower() if isinstance(value, bool) else str(value)
            ElementTree.SubElement(root, "Parameter", name=name, type=types[type(value)], value=text)
        ElementTree.ElementTree(root).write(self.scratch / "parameters.xml")
        return self.scratch / "parameters.xml"
