"""The section of doc/performance.md on threads, which needs the program that scripts/test-tribits builds."""

import os
import statistics
from pathlib import Path

import page
from pencils import Case, samples
from solvers import Solvers

TRIBITS = Path(os.environ.get("RFDDES_TRIBITS_DIR", page.DOC.parent / "build-tribits"))
PROGRAM = TRIBITS / "build/RFDDES/bin/rfddes"
LAYOUTS = [(1, 1), (1, 2), (2, 1)]
ROUNDS = 5


def seconds(solvers: Solvers, case: Case, ranks: int, threads: int) -> float:
    command = ["env", f"OMP_NUM_THREADS={threads}", PROGRAM, "solve", *case.files(solvers.scratch)]
    command += ["--interval", case.lower, case.upper, "--report", "-", "--quiet"]
    run = solvers.launch([*command, "--vectors", solvers.scratch / "vectors.npy"], ranks, bind=False).check(case.exact)
    (solvers.scratch / "vectors.npy").unlink()
    if run.report["statistics"]["Threads"] != threads:
        raise SystemExit(f"{PROGRAM} did not run on {threads} threads.")
    return run.seconds


def threads(solvers: Solvers) -> str:
    if not PROGRAM.exists():
        raise SystemExit(f"{PROGRAM} is missing. Run scripts/test-tribits first.")
    rows = []
    for case in samples()[1:]:
        # The layouts take turns, so that a slow spell of the machine falls on all of them.
        rounds = [[seconds(solvers, case, *layout) for layout in LAYOUTS] for _ in range(ROUNDS)]
        one, *others = (statistics.median([times[k] for times in rounds]) for k in range(len(LAYOUTS)))
        rows.append([case.name, f"{one:.1f} s", *(f"{time:.1f} s (**{one / time:.2f}×**)" for time in others)])
    return page.table(["Pencil", "1 rank × 1 thread", "1 rank × 2 threads", "2 ranks × 1 thread"], rows)


if __name__ == "__main__":
    sections: dict[str, page.Section] = {"threads": threads}
    page.update("performance.md", sections, page.parser(sections).parse_args().sections)
