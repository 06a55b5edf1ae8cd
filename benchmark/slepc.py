"""The table of doc/slepc.md: one program for slepc4py, with SLEPc's own solver and with -eps_type rfddes."""

import sys
from functools import partial
from pathlib import Path

import page
from pencils import Case, clamped_block, grid, samples
from solvers import BUILD, Solvers

PROGRAM = Path(__file__).with_name("slepc_peer.py")
PLUGIN = (BUILD / "lib/librfddes_slepc.so").resolve()


def small_cases() -> list[Case]:
    return [
        Case("Small steel plate", "small-plate", lambda: clamped_block((30, 27, 2), (2.0, 1.8, 0.02)), 0.0, 4e8),
        grid("150 × 151 grid, lowest", (150, 151), 100),
    ]


def switch(cases: list[Case], solvers: Solvers) -> str:
    rows = []
    for case in cases:
        files = [path.with_suffix(".npz") for path in case.files(solvers.scratch)]
        command = ["env", f"PETSC_OPTIONS=-dll_append {PLUGIN} -eps_type rfddes", sys.executable, PROGRAM]
        ours = solvers.launch([*command, "mumps", case.lower, case.upper, 0, *files], 2).check(case.exact)
        seconds = ours.report["seconds"]
        theirs = [solvers.slepc(case, "mumps", ours.values, slicing).seconds for slicing in (True, False)]
        times = [f"{each:.1f} s" for each in (*theirs, seconds)]
        rows.append([case.name, len(ours.values), *times, f"**{min(theirs) / seconds:.1f}×**"])
    return page.table(["Pencil", "Pairs", "Spectrum slicing", "Krylov-Schur", "`-eps_type rfddes`", "Speed-up"], rows)


if __name__ == "__main__":
    parser = page.parser(["switch"])
    parser.add_argument("--small", action="store_true", help="two small pencils, which take seconds")
    arguments = parser.parse_args()
    chosen = small_cases() if arguments.small else samples()
    page.update("slepc.md", {"switch": partial(switch, chosen)}, arguments.sections)
