"""The measurements of doc/paper.md: the experiments of Kalantzis, Xi and Saad, beside their published figures."""

from functools import partial
from pathlib import Path
from typing import Optional

import numpy as np
import scipy.io
import scipy.sparse as sparse
import scipy.sparse.linalg
from matplotlib.figure import Figure

import page
from pencils import Case, grid
from solvers import Parameters, Solvers

FDMESH1, FDMESH2 = (160, 150), (500, 500)
# The names of A and M in the SuiteSparse collection.
STORED = {
    "bcsstk24": ("bcsstk24", "bcsstm24"),
    "Kuu": ("Kuu", "Muu"),
    "bcsstk39": ("bcsstk39", "bcsstm39"),
    "qa8fk": ("qa8fk", "qa8fm"),
}
# For nev_B = 50, 100, 200, each with psi = 1, 2, 3.
ERRORS = {
    "FDmesh1": (1.8e-2, 5.8e-3, 5.2e-3, 6.8e-3, 2.2e-4, 5.5e-6, 2.3e-3, 1.3e-5, 6.6e-8),
    "bcsstk24": (2.2e-2, 1.8e-3, 3.7e-5, 9.2e-3, 1.5e-5, 1.4e-7, 7.2e-4, 2.1e-8, 4.1e-11),
    "Kuu": (2.4e-2, 5.8e-3, 7.5e-4, 5.5e-3, 6.6e-5, 1.5e-6, 1.7e-3, 2.0e-6, 2.3e-8),
    "bcsstk39": (2.5e-2, 1.1e-2, 8.6e-3, 1.2e-2, 7.8e-5, 2.3e-6, 4.7e-3, 4.4e-6, 5.9e-7),
    "qa8fk": (1.6e-1, 9.0e-2, 2.0e-2, 7.7e-2, 5.6e-3, 1.4e-4, 5.9e-2, 4.4e-4, 3.4e-6),
}
NODES = (2, 4, 8, 12, 16)
# The size of the interface, then the iterations for each number of nodes.
ITERATIONS = {
    "FDmesh1": (300, 58, 40, 36, 35, 34),
    "bcsstk24": (449, 164, 133, 111, 106, 104),
    "Kuu": (720, 116, 74, 66, 66, 66),
    "bcsstk39": (475, 139, 93, 75, 73, 72),
    "qa8fk": (1272, 221, 132, 89, 86, 86),
}
ITERATIONS_BY_SUBDOMAINS = {
    2: (80, 56, 50, 49, 48),
    4: (165, 126, 113, 113, 103),
    8: (234, 172, 149, 150, 149),
    16: (318, 229, 207, 198, 196),
}
# Seconds of RF-KRYLOV and of RF-DDES on 2 cores.
TIMES = {100: (241, 85), 200: (480, 99), 300: (731, 116)}

AS_PRINTED: Parameters = {
    "Method": "rf-ddes",
    "Refine": False,
    "Subdomains": 2,
    "Quadrature Nodes": 2,
    "Shift": 0.0,
    "Interface Tolerance": 1e-10,
    "Interface Block Size": 1,
}


def stored_case(name: str, folder: Path) -> Optional[Case]:
    """The 100 eigenvalues nearest to zero, with ARPACK's as the reference."""
    paths = [next(iter(sorted(folder.rglob(f"{stem}.mtx*"))), None) for stem in STORED[name]]
    if None in paths:
        print(f"{name} is not in {folder}, so it is left out.")
        return None
    a, m = (sparse.csc_matrix(scipy.io.mmread(str(path))) for path in paths)
    values = np.sort(scipy.sparse.linalg.eigsh(a, 101, m, sigma=0, return_eigenvectors=False))
    return Case(name, name, lambda: [a, m], min(0.0, 1.01 * values[0]), float(values[-2:].mean()), values[:100])


def errors(cases: list[Case], solvers: Solvers) -> str:
    figure = Figure(figsize=(4.5 * len(cases), 3.4), layout="constrained")
    rows: list[list[str]] = []
    for case, axes in zip(cases, figure.subplots(1, len(cases), squeeze=False)[0]):
        assert case.exact is not None
        published = iter(ERRORS[case.name])
        for local in (50, 100, 200):
            rows.append([case.name, str(local)])
            for order in (1, 2, 3):
                run = solvers.rfddes(case, AS_PRINTED | {"Local Eigenvectors": local, "Expansion Order": order})
                rows[-1].append(f"{run.errors(case.exact).max():.1e} ({next(published):.1e})")
                if local == 100:
                    axes.semilogy(np.arange(1, 101), run.errors(case.exact) + 1e-16, ".", label=f"ψ = {order}")
        axes.set(title=f"{case.name}, nev_B = 100", xlabel="eigenvalue", ylabel="relative error")
        axes.legend()
    plot = page.picture(figure, "errors", "The error of each eigenvalue")
    return page.table(["Pencil", "nev_B", "ψ = 1", "ψ = 2", "ψ = 3"], rows) + "\n\n" + plot


def iterations(cases: list[Case], solvers: Solvers) -> str:
    def row(case: Case, subdomains: int, size: Optional[int], published: tuple[int, ...]) -> list[object]:
        parameters = AS_PRINTED | {"Interface Tolerance": 1e-6, "Expansion Order": 1, "Subdomains": subdomains}
        parameters["Local Eigenvectors"] = 400 // subdomains
        runs = [solvers.rfddes(case, parameters | {"Quadrature Nodes": nodes}) for nodes in NODES]
        counts = [f"{run.report['statistics']['Interface Vectors']} ({n})" for run, n in zip(runs, published)]
        interface = str(runs[0].report["statistics"]["Interface Size"]) + (f" ({size})" if size else "")
        return [case.name, len(runs[0].values), subdomains, interface, *counts]

    rows = [row(case, 2, ITERATIONS[case.name][0], ITERATIONS[case.name][1:]) for case in cases]
    rows += [row(grid("FDmesh1", FDMESH1, 200), p, None, counts) for p, counts in ITERATIONS_BY_SUBDOMAINS.items()]
    return page.table(["Pencil", "Pairs", "p", "Interface", *(f"N_c = {nodes}" for nodes in NODES)], rows)


def times(solvers: Solvers) -> str:
    rows: list[list[object]] = []
    for count, (their_krylov, their_ddes) in TIMES.items():
        case = grid("FDmesh2", FDMESH2, count)
        assert case.exact is not None
        krylov = solvers.rfddes(case, {"Method": "rf-krylov", "Quadrature Nodes": 2})
        printed = solvers.rfddes(
            case, AS_PRINTED | {"Interface Tolerance": 1e-6, "Expansion Order": 3, "Local Eigenvectors": 100}
        )
        tuned = solvers.rfddes(case, {"Method": "rf-ddes"})
        rows.append(
            [
                len(case.exact),
                f"{krylov.seconds:.1f} ({their_krylov})",
                f"{printed.seconds:.1f} ({their_ddes})",
                f"{printed.errors(case.exact).max():.0e}",
                f"{krylov.seconds / printed.seconds:.1f} ({their_krylov / their_ddes:.1f})",
                f"{tuned.seconds:.1f}",
                f"{krylov.seconds / tuned.seconds:.1f}",
            ]
        )
    header = ["Pairs", "RF-KRYLOV, s", "As printed, s", "Its error", "Ratio", "Default RF-DDES, s", "Ratio"]
    return page.table(header, rows)


def amls(solvers: Solvers) -> str:
    case = grid("FDmesh1", FDMESH1, 100)
    assert case.exact is not None
    common: Parameters = {"Refine": False, "Subdomains": 2, "Shift": 0.0, "Local Eigenvectors": 100}
    variants: dict[str, Parameters] = {
        "AMLS, 10 interface eigenvectors": common | {"Method": "amls", "Interface Eigenvectors": 10},
        "AMLS, 100 interface eigenvectors": common | {"Method": "amls", "Interface Eigenvectors": 100},
        "RF-DDES, ψ = 1": AS_PRINTED | {"Local Eigenvectors": 100, "Expansion Order": 1},
        "RF-DDES, ψ = 3": AS_PRINTED | {"Local Eigenvectors": 100, "Expansion Order": 3},
    }
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    rows = []
    for (name, parameters), marker in zip(variants.items(), "xo.."):
        error = solvers.rfddes(case, parameters).errors(case.exact)
        axes.semilogy(case.exact, error + 1e-16, marker, fillstyle="none", label=name)
        rows.append([name, *(f"{quarter.max():.1e}" for quarter in np.array_split(error, 4))])
    axes.set(xlabel="eigenvalue", ylabel="relative error")
    axes.legend()
    plot = page.picture(figure, "amls", "The errors of AMLS and RF-DDES across the interval")
    return page.table(["Method", "Eigenvalues 1–25", "26–50", "51–75", "76–100"], rows) + "\n\n" + plot


def filters(solvers: Solvers) -> str:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    x = np.linspace(-3, 3, 601)
    for axes, rule in zip(figure.subplots(1, 2, sharey=True), ("midpoint", "gauss-legendre")):
        for count in (1, 2, 4, 8):
            points, weights = np.polynomial.legendre.leggauss(count)
            if rule == "midpoint":
                points, weights = (2 * np.arange(count) + 1) / count - 1, np.full(count, 2 / count)
            poles = np.exp(0.5j * np.pi * (points + 1))
            axes.semilogy(x, abs((weights * poles / 2 / (poles - x[:, None])).sum(1).real), label=f"N_c = {count}")
        axes.set(title=rule, xlabel="x", ylim=(1e-8, 2))
    figure.axes[0].set(ylabel="|ρ(x)|")
    figure.axes[0].legend()

    case = grid("FDmesh1", FDMESH1, 100)
    rows = []
    for rule in ("midpoint", "gauss-legendre"):
        runs = [
            solvers.rfddes(case, {"Method": "rf-ddes", "Quadrature Rule": rule, "Quadrature Nodes": count})
            for count in (1, 2, 4, 8)
        ]
        work = [(sum(run.report["flops"].values()) / 1e9, run.report["statistics"]["Projected Size"]) for run in runs]
        rows.append([f"`{rule}`", *(f"{flops:.1f}, {size}" for flops, size in work)])
    plot = page.picture(figure, "filters", "The filters for the interval from -1 to 1")
    return plot + "\n\n" + page.table(["GFlop on rank 0, projected size", "N_c = 1", "2", "4", "8"], rows)


def main() -> None:
    cases = [grid("FDmesh1", FDMESH1, 100)]
    sections: dict[str, page.Section] = {
        "filters": filters,
        "errors": partial(errors, cases),
        "iterations": partial(iterations, cases),
        "times": times,
        "amls": amls,
    }
    parser = page.parser(sections)
    parser.add_argument("--pencils", type=Path, metavar="FOLDER", help=f"holds any of {list(STORED.values())} as .mtx")
    options = parser.parse_args()
    if options.pencils:
        cases += filter(None, (stored_case(name, options.pencils) for name in STORED))
    page.update("paper.md", sections, options.sections)


if __name__ == "__main__":
    main()
