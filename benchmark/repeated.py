"""The section of doc/performance.md on series of pencils."""

import time
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
import scipy.sparse as sparse

import page
from drop_in import python_module
from kinds import sheared_plate
from pencils import clamped_block, laplacian
from solvers import Solvers

STEPS = 4  # After the first.
Pencil = list[sparse.spmatrix]


@dataclass(frozen=True)
class Series:
    """`pencils` gives the function from the step to its pencil."""

    name: str
    pencils: Callable[[], Callable[[int], Pencil]]
    request: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)


def tapering_block() -> Callable[[int], Pencil]:
    """In each step, the half at the clamp gets 2% stiffer and heavier."""
    whole = clamped_block((60, 16, 14), (1.2, 0.3, 0.2))
    half = clamped_block((30, 16, 14), (0.6, 0.3, 0.2))
    for matrix in half:
        matrix.resize(whole[0].shape)
    return lambda step: [matrix + 0.02 * step * part for matrix, part in zip(whole, half)]


def settling_potential() -> Callable[[int], Pencil]:
    """A harmonic trap, with a bump that halves in each step."""
    shape = (34, 35, 36)
    x, y, z = (axis.ravel() for axis in np.meshgrid(*(np.linspace(-1, 1, size) for size in shape), indexing="ij"))
    trap = laplacian(shape) + sparse.diags(0.5 * x**2 + 0.6 * y**2 + 0.7 * z**2)
    bump = sparse.diags(0.05 * np.exp(-8 * ((x - 0.2) ** 2 + (y + 0.1) ** 2 + z**2)))
    return lambda step: [trap + 0.5**step * bump]


def bloch_cell() -> Callable[[int], Pencil]:
    """A periodic cell with a heavy inclusion. The phase across it grows by 0.05 in each step."""
    side = 180
    x, y = (axis.ravel() for axis in np.meshgrid(*2 * [np.linspace(-1, 1, side)]))
    mass = sparse.diags(np.where((x - 0.1) ** 2 + 2 * y**2 < 0.3, 8.0, 1.0))

    def ring(phase: float) -> sparse.spmatrix:
        forward = np.exp(1j * phase / side) * (sparse.eye(side, k=1) + sparse.eye(side, k=1 - side))
        return 2 * sparse.identity(side) - forward - forward.conj().T

    return lambda step: [sparse.kronsum(ring(1 + 0.05 * step), ring(0.4)), mass]


def turning_load() -> Callable[[int], Pencil]:
    """A plate in shear, under a growing compression."""
    cells = 180
    stiffness, shear = sheared_plate(cells)
    compression = laplacian((cells - 1, cells - 1)) * cells**2
    return lambda step: [stiffness, shear + 0.01 * step * compression]


def loaded_membrane() -> Callable[[int], Pencil]:
    """In each step, the density at one edge grows by 1%."""
    stiffness = laplacian((250, 240))
    slope = np.linspace(0, 0.01, stiffness.shape[0])
    return lambda step: [stiffness, sparse.diags(1 + step * slope)]


SERIES = [
    Series("Design loop on a solid", tapering_block, {"smallest": 12}),
    Series("Settling potential", settling_potential, {"smallest": 30}),
    Series("Bloch phase, complex", bloch_cell, {"smallest": 10}),
    Series("Buckling under a turning load", turning_load, {"smallest": 8}, {"buckling": True}),
    Series("Interval of a membrane", loaded_membrane, {"interval": (0, 0.035)}),
]


def timed(solver: Any, pencil: Pencil, request: dict[str, Any]) -> tuple[float, Any]:
    """Handing over the matrices and the vectors counts. Starting the processes does not."""
    start = time.perf_counter()
    solver.update(*pencil)
    result = solver.solve(**request)
    return time.perf_counter() - start, result


def measure(series: Series) -> list[Any]:
    rfddes = python_module()
    pencil_at = series.pencils()
    pencils = [[matrix.tocsr().sorted_indices() for matrix in pencil_at(step)] for step in range(STEPS + 1)]
    with rfddes.Solver(*pencils[0], ranks=2, **series.settings) as solver:
        first, *later = (timed(solver, pencil, series.request) for pencil in pencils)
    with rfddes.Solver(*pencils[-1], ranks=2, **series.settings) as solver:
        last_seconds, fresh = timed(solver, pencils[-1], series.request)
    values = later[-1][1].eigenvalues
    if len(values) != len(fresh.eigenvalues) or not np.allclose(values, fresh.eigenvalues, 1e-6, 0):
        raise SystemExit(f"{series.name}: a later solve and a fresh one differ.")

    fresh_seconds = min(first[0], last_seconds)
    later_seconds = np.median([seconds for seconds, _ in later])
    factorisations = np.mean([result.report["statistics"]["Factorisations"] for _, result in later])
    return [
        series.name,
        f"{pencils[0][0].shape[0]:,}",
        len(values),
        f"{fresh_seconds:.2f} s",
        f"{later_seconds:.2f} s",
        f"**{fresh_seconds / later_seconds:.1f}×**",
        f"{fresh.report['statistics']['Factorisations']}, {factorisations:.2g}",
    ]


def repeated(_solvers: Solvers) -> str:
    header = ["Series", "n", "Pairs", "Fresh solve", "Later solve", "Speed-up", "Factorisations: fresh, later"]
    return page.table(header, map(measure, SERIES))


if __name__ == "__main__":
    page.update("performance.md", {"repeated": repeated}, page.parser(["repeated"]).parse_args().sections)
