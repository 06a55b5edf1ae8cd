"""The measurements of doc/performance.md."""

import os
import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, Optional

from matplotlib.figure import Figure

import page
from cost_model import cost_model
from drop_in import drop_in
from kinds import complex_cost, kinds
from pencils import Case, grid, grids, large_shells, main_cases, samples, structures, unfavourable_cases
from solvers import BUILD, PARDISO, PATIENCE, Parameters, Run, Solvers


@cache
def rates(solvers: Solvers) -> dict[str, Any]:
    return solvers.launch([BUILD / "benchmark/machine_rates"], 2).report


def processor() -> str:
    name = re.findall("model name.*: (.*)", Path("/proc/cpuinfo").read_text())[:1]
    kernels = os.environ.get("OPENBLAS_CORETYPE", "default")
    return f"{''.join(name)}, {len(os.sched_getaffinity(0))} cores, OpenBLAS kernels `{kernels}`."


def machine(solvers: Solvers) -> str:
    rows = [[shape, f"{blas:.0f}", f"{own:.0f}"] for shape, (blas, own) in rates(solvers)["products"].items()]
    return (
        f"{processor()} With two cores busy, each copies "
        f"{rates(solvers)['bandwidth']:.0f} GB/s (read plus written) and multiplies at these GFlop/s:\n\n"
    ) + page.table(["Product", "DGEMM", "RFDDES's kernel"], rows)


def factoriser(run: Run) -> str:
    """PETSc's own Cholesky is the faster where the fill is small, and MUMPS where it is large."""
    statistics = run.report["statistics"]
    return "mumps" if statistics["Factor Flops"] / statistics["Size"] > 1e5 else "petsc"


def race(solvers: Solvers, cases: list[Case], with_all: list[Case]) -> str:
    """SLEPc and Anasazi take several times as long as the peer on PARDISO. Beside that, they run only `with_all`."""
    has_mkl = PARDISO.exists()
    rows = []
    for case in cases:
        ours = solvers.rfddes(case)
        runs_all = not has_mkl or any((case.key, case.upper) == (other.key, other.upper) for other in with_all)
        peers: list[Optional[Run]] = [solvers.pardiso(case, ours.values)] if has_mkl else []
        if runs_all:
            peers += [solvers.slepc(case, factoriser(ours), ours.values), solvers.krylov_schur(case, ours.values)]
        rows.append([case.name, f"{ours.report['size']:,}", len(ours.values), ours.report["method"], ours.cost])
        rows[-1] += [peer.cost if peer else f"over {PATIENCE} s" for peer in peers] + ([] if runs_all else ["", ""])
        rows[-1].append(f"**{min(peer.seconds for peer in peers if peer) / ours.seconds:.2g}×**")
    names = [*(["PARDISO Lanczos"] if has_mkl else []), "SLEPc", "BlockKrylovSchur"]
    table = page.table(["Pencil", "n", "Pairs", "Method", "RFDDES", *names, "Speed-up"], rows)
    return table + ("" if has_mkl else "\n\nThe column of PARDISO Lanczos is left out, since this machine has no MKL.")


def shell(solvers: Solvers) -> str:
    rows = []
    for case in large_shells():
        for tolerance in (1e-8, 1e-3):
            lanczos, ours = (
                solvers.rfddes(case, {"Method": method, "Convergence Tolerance": tolerance})
                for method in ("shift-invert", "rf-ddes")
            )
            if len(ours.values) != len(lanczos.values) or ours.errors(lanczos.values).max() > max(tolerance, 1e-5):
                raise SystemExit(f"The methods disagree on {case.name}.")
            rows.append([case.name, f"{ours.report['size']:,}", len(ours.values), f"{tolerance:.0e}", lanczos.cost])
            rows[-1] += [ours.cost, f"{ours.report['statistics']['Projected Size']:,}"]
            rows[-1].append(f"**{lanczos.seconds / ours.seconds:.2f}×**")
    header = ["Pencil", "n", "Pairs", "Tolerance", "`shift-invert`", "`rf-ddes`", "Order", "Speed-up"]
    return page.table(header, rows)


def fill(solvers: Solvers) -> str:
    layouts: list[tuple[int, Parameters]] = [(2, {}), (2, {"Subdomains": 256}), (3, {}), (8, {})]
    rows = []
    for case in {case.key: case for case in main_cases()}.values():
        metis = solvers.launch([BUILD / "benchmark/metis_fill", *case.files(solvers.scratch)], 1).report
        nothing = replace(case, lower=-2.0, upper=-1.0, exact=None)
        rows.append([case.name.split(",")[0], f"{metis['flops'] / 1e9:.1f}", f"{metis['entries'] / 1e6:.1f}"])
        for ranks, parameters in layouts:
            ours = solvers.rfddes(nothing, parameters, ranks).report["statistics"]
            flops, entries = ours["Factor Flops"] / metis["flops"], ours["Factor Entries"] / metis["entries"]
            rows[-1].append(f"{flops:.2f}, {entries:.2f}")
    header = ["Pencil", "METIS, GFlop", "Entries, millions", "2 ranks", "2 ranks, 256 subdomains", "3 ranks", "8 ranks"]
    return page.table(header, rows)


def choices(solvers: Solvers) -> str:
    rows = []
    for case in [*structures()[:2], structures()[3], grid("500² grid, lowest", (500, 500), 100), *grids()[:3]]:
        auto = solvers.rfddes(case)
        other = "rf-ddes" if auto.report["method"] == "shift-invert" else "shift-invert"
        forced = "" if case.key == "crank" else f"{solvers.rfddes(case, {'Method': other}).seconds:.1f} s"
        smallest = f"{solvers.rfddes(case, smallest=len(auto.values)).seconds:.1f} s" if case.lower == 0 else ""
        rows.append([case.name, len(auto.values), auto.report["method"], f"{auto.seconds:.1f} s", forced, smallest])
    header = ["Pencil", "Pairs", "`auto` takes", "That", "The other method", "By `--smallest`"]
    return page.table(header, rows)


def phases(solvers: Solvers) -> str:
    rate = 1e9 * max(float(rate) for pair in rates(solvers)["products"].values() for rate in pair)
    dgemm = 1e9 * max(blas for blas, _ in rates(solvers)["products"].values())
    bandwidth = 1e9 * rates(solvers)["bandwidth"]
    cases = [*structures()[:3], grids()[0], grids()[3]]
    reports = [solvers.rfddes(case).report for case in cases]
    # How often a phase must at least read or write this rank's eigenvectors.
    passes = {"Projection::expand": 1, "Refinement": 2, "Spectrum::deliver": 2}

    def cell(report: dict[str, Any], label: str) -> str:
        if label not in report["phases"]:
            return ""
        traffic = passes.get(label.removeprefix("RFDDES::"), 0) * 8 * report["size"] * report["count"] / report["ranks"]
        seconds, flops = report["phases"][label], report["flops"][label]
        bound = max(flops / rate, traffic / bandwidth)
        share = f" ({flops / seconds / dgemm:.0%})" if flops > 0 and seconds >= 0.005 else ""
        return f"{seconds:.2f}" + (f" / {bound:.2f}" if bound >= 0.005 else "") + share

    labels = list(reports[-1]["phases"])
    labels.insert(labels.index("RFDDES::Refinement"), "RFDDES::ShiftInvert::lanczos")
    labels = [label for label in labels if max(report["phases"].get(label, 0) for report in reports) > 0.05]
    rows = [[f"`{label.removeprefix('RFDDES::')}`", *(cell(report, label) for report in reports)] for label in labels]
    table = page.table(["Phase", *(case.name.split(",")[0] for case in cases)], rows)
    return f"DGEMM reaches {dgemm / 1e9:.0f} GFlop/s on each core.\n\n{table}"


def ranks(solvers: Solvers) -> str:
    rows = []
    for case in samples():
        one, two = solvers.rfddes(case, ranks=1), solvers.rfddes(case)
        rows.append([case.name, len(two.values), one.cost, two.cost, f"{one.seconds / two.seconds:.2f}"])
    return page.table(["Pencil", "Pairs", "1 rank", "2 ranks", "Speed-up"], rows)


def growth(solvers: Solvers) -> str:
    by_size = [solvers.rfddes(grid("grid", (side, side), 300)) for side in (316, 500, 707, 1000)]
    cases = [grid("grid", (316, 316), count) for count in (300, 1000, 5000)]
    by_count = [solvers.rfddes(case) for case in cases]
    values_only = [solvers.rfddes(case, vectors=False) for case in cases]

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    for axes, key, runs, label in (
        (left, "size", by_size, "with vectors"),
        (right, "count", by_count, "with vectors"),
        (right, "count", values_only, "values only"),
    ):
        x = [run.report[key] for run in runs]
        axes.loglog(x, [run.seconds for run in runs], "o-", label=label)
        if runs is not values_only:
            axes.loglog(x, [runs[0].seconds * each / x[0] for each in x], ":", color="grey", label="linear")
        axes.legend()
    left.set(xlabel="unknowns (300 eigenvalues)", ylabel="seconds")
    right.set(xlabel="eigenvalues (99,856 unknowns)")

    rows = [[f"{run.report['size']:,}", len(run.values), run.cost, ""] for run in by_size[1:]]
    rows[:0] = [[f"{a.report['size']:,}", len(a.values), a.cost, b.cost] for a, b in zip(by_count, values_only)]
    plot = page.picture(figure, "growth", "Time against the size and against the number of eigenvalues")
    return plot + "\n\n" + page.table(["n", "Pairs", "With vectors", "Values only"], rows)


def iterative(solvers: Solvers) -> str:
    case = grid("box", (30, 31, 32), 50)
    variants: dict[str, Parameters] = {
        "RF-DDES, `MUMPS`": {"Quadrature Groups": 1},
        "RF-DDES, `Iterative`": {"Schur Solver": "Iterative"},
        "`auto`": {},
    }
    rows = []
    for name, parameters in variants.items():
        run = solvers.rfddes(case, parameters)
        seconds = sum(time for label, time in run.report["phases"].items() if "::Interface::" in label)
        rows.append([name, run.cost, f"{seconds:.1f} s", run.report["statistics"].get("GMRES Iterations", 0)])
    return page.table(["Solver", "Whole run", "Of that, the filter", "GMRES iterations"], rows)


SECTIONS: dict[str, page.Section] = {
    "machine": machine,
    "peers": lambda solvers: race(solvers, main_cases(), samples()),
    "shell": shell,
    "kinds": kinds,
    "complex": complex_cost,
    "python": drop_in,
    "losses": lambda solvers: race(solvers, unfavourable_cases(), unfavourable_cases()),
    "fill": fill,
    "choices": choices,
    "phases": phases,
    "ranks": ranks,
    "growth": growth,
    "iterative": iterative,
    "model": cost_model,
}

if __name__ == "__main__":
    page.update("performance.md", SECTIONS, page.parser(SECTIONS).parse_args().sections)
