"""The sections of doc/performance.md on buckling and on complex pencils."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sparse

import page
from pencils import Case, grid, laplacian, samples
from solvers import PATIENCE, Solvers


def sheared_plate(cells: int) -> list[sparse.spmatrix]:
    """K and G of a simply supported unit square in shear, by finite differences. G has a zero diagonal."""
    central = sparse.diags([-0.5, 0.5], [-1, 1], (cells - 1, cells - 1)) * cells
    return [(laplacian((cells - 1, cells - 1)) * cells**2) ** 2, 2 * sparse.kron(central, central, format="csr")]


def with_phases(case: Case) -> Case:
    """The same pattern and eigenvalues, with a random phase on each unknown, so that no coupling stays real."""

    def matrices() -> list[sparse.spmatrix]:
        real = case.matrices()
        phases = sparse.diags(np.exp(2j * np.pi * np.random.default_rng(0).random(real[0].shape[0])))
        turned = [(phases.conj() @ matrix @ phases).tocsr() for matrix in real]
        return [(matrix + matrix.conj().T) / 2 for matrix in turned]

    return replace(case, key=f"complex-{case.key}", matrices=matrices)


def kinds(solvers: Solvers) -> str:
    plate = Case("Plate in shear, buckling", "shear", lambda: sheared_plate(300), 0.0, 4400.0)
    ours = solvers.rfddes(plate, {"Problem Type": "buckling"})
    inverses = np.sort(1 / ours.values)
    # The peers solve G x = K x / lambda, and are told where its spectrum ends.
    top = Case("", "inverse-shear", lambda: sheared_plate(300)[::-1], 1.01 * inverses[-1], 1.01 * inverses[-1])
    races = [(plate, ours, solvers.slepc(top, "mumps", inverses, slicing=False), solvers.krylov_schur(top, inverses))]

    lattice = with_phases(grid("316² grid, complex", (316, 316), 300))
    ours = solvers.rfddes(lattice)
    races.append((lattice, ours, solvers.slepc(lattice, "mumps", ours.values, slicing=False), None))

    rows = []
    for case, ours, best, anasazi in races:
        absent = f"over {PATIENCE} s" if case is plate else ""
        rows.append([case.name, f"{ours.report['size']:,}", len(ours.values), ours.report["method"], ours.cost])
        rows[-1] += [best.cost, anasazi.cost if anasazi else absent]
        rows[-1].append(f"**{min(peer.seconds for peer in (best, anasazi) if peer) / ours.seconds:.2g}×**")
    return page.table(["Pencil", "n", "Pairs", "Method", "RFDDES", "SLEPc", "BlockKrylovSchur", "Speed-up"], rows)


def complex_cost(solvers: Solvers) -> str:
    rows = []
    for case in samples()[1:]:
        real, turned = solvers.rfddes(case), solvers.rfddes(with_phases(case))
        turned.check(real.values)
        rows.append([case.name, len(real.values), real.cost, turned.cost, f"{turned.seconds / real.seconds:.1f}"])
    return page.table(["Pencil", "Pairs", "Real", "Complex", "Ratio of the times"], rows)
