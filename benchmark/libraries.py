"""The table of doc/architecture.md: what it would cost to leave a piece of this package to a Trilinos library."""

from typing import Any

import page
from pencils import Case, samples
from solvers import BUILD, Solvers

WIDTH = 16  # Of the blocks that library_race times.
PIECES = {
    "Packing rows for the Distributor | Tpetra's Import, on multivectors": ["exchange"],
    "Sparse products | Kokkos Kernels": ["stiffness", "mass"],
    "Subdomain factors and their solves | Tacho": ["factor", "solve"],
}


def uses(report: dict[str, Any]) -> dict[str, float]:
    """How often a solve by Lanczos runs each timed piece at least."""
    statistics = report["statistics"]
    pairs, vectors = report["count"] / WIDTH, statistics["Lanczos Vectors"] / WIDTH
    factors = statistics["Counting Factorisations"] + statistics["Lanczos Factorisations"]
    return {"exchange": pairs, "stiffness": pairs, "mass": vectors + pairs, "factor": factors, "solve": vectors + pairs}


def column(solvers: Solvers, case: Case) -> list[str]:
    whole = solvers.rfddes(case, {"Method": "shift-invert"})
    times = solvers.launch([BUILD / "benchmark/library_race", *case.files(solvers.scratch)], 2).report
    cells = []
    for names in PIECES.values():
        own, library = (sum(uses(whole.report)[name] * times[name][side] for name in names) for side in (0, 1))
        cells.append(f"{library / own:.1f}×, **{(library - own) / whole.seconds:+.0%}**")
    return cells


def libraries(solvers: Solvers) -> str:
    cases = samples()
    rows = [[*piece.split(" | "), *cells] for piece, *cells in zip(PIECES, *(column(solvers, case) for case in cases))]
    return page.table(["Ours", "The library", *(case.name for case in cases)], rows)


if __name__ == "__main__":
    sections: dict[str, page.Section] = {"libraries": libraries}
    page.update("architecture.md", sections, page.parser(sections).parse_args().sections)
