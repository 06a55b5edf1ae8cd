"""The model pencils of the benchmarks, and their intervals."""

from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

import numpy as np
import scipy.io
import scipy.sparse as sparse
from numpy.typing import NDArray

from meshed import part

Values = NDArray[np.float64]


@dataclass(frozen=True)
class Case:
    """An interval of a pencil. `matrices` builds A, and M if there is one; cases with one `key` share the files."""

    name: str
    key: str
    matrices: Callable[[], list[sparse.spmatrix]]
    lower: float
    upper: float
    exact: Optional[Values] = None

    def files(self, folder: Path) -> list[Path]:
        if not (folder / f"{self.key}.A.mtx").exists():
            for letter, matrix in zip("AM", self.matrices()):
                path = folder / f"{self.key}.{letter}.mtx"
                symmetry = "hermitian" if np.iscomplexobj(matrix) else "symmetric"
                scipy.io.mmwrite(path, sparse.tril(matrix), symmetry=symmetry, precision=17)
                sparse.save_npz(path.with_suffix(".npz"), matrix.tocsr(), compressed=False)
        return sorted(folder.glob(f"{self.key}.[AM].mtx"))


def laplacian(shape: tuple[int, ...]) -> sparse.spmatrix:
    """Finite differences with unit spacing and fixed edges."""
    index = np.arange(np.prod(shape)).reshape(shape)
    left = np.concatenate([np.delete(index, -1, axis).ravel() for axis in range(len(shape))])
    right = np.concatenate([np.delete(index, 0, axis).ravel() for axis in range(len(shape))])
    edges = sparse.coo_matrix((np.ones(len(left)), (left, right)), (index.size, index.size))
    return 2 * len(shape) * sparse.identity(index.size) - edges - edges.T


def grid(name: str, shape: tuple[int, ...], count: int, skip: int = 0) -> Case:
    """`count` eigenvalues of the Laplacian after the first `skip`, and any more that a multiple one needs."""
    axes = np.ix_(*(2 - 2 * np.cos(np.arange(1, size + 1) * np.pi / (size + 1)) for size in shape))
    spectrum = np.sort(np.sum(np.broadcast_arrays(*axes), axis=0), axis=None)
    gaps = np.flatnonzero(np.diff(spectrum) > 1e-12) + 1
    first = gaps[gaps <= skip].max() if skip else 0
    last = gaps[gaps >= skip + count].min()
    lower = (spectrum[first - 1] + spectrum[first]) / 2 if first else 0.0
    upper = (spectrum[last - 1] + spectrum[last]) / 2
    key = "x".join(map(str, shape))
    return Case(name, key, lambda: [laplacian(shape)], float(lower), float(upper), spectrum[first:last])


def hexahedron(sides: Values) -> tuple[Values, Values]:
    """The stiffness and the consistent mass of one trilinear steel element, by Gauss quadrature."""
    young, poisson, density = 210e9, 0.3, 7850.0
    shear = young / (2 + 2 * poisson)
    lame = 2 * shear * poisson / (1 - 2 * poisson)
    corners = 2.0 * np.array(list(np.ndindex(2, 2, 2))) - 1
    stiffness, mass = np.zeros((8, 3, 8, 3)), np.zeros((8, 3, 8, 3))
    for point in corners / np.sqrt(3):
        factors = (1 + corners * point) / 2
        shapes = factors.prod(axis=1)
        slopes = shapes[:, None] / factors * corners / sides
        stiffness += lame * np.einsum("ai,bj->aibj", slopes, slopes) + shear * np.einsum("aj,bi->aibj", slopes, slopes)
        stiffness += shear * np.einsum("ak,bk,ij->aibj", slopes, slopes, np.eye(3))
        mass += density * np.einsum("a,b,ij->aibj", shapes, shapes, np.eye(3))
    return stiffness * sides.prod() / 8, mass * sides.prod() / 8


def clamped_block(elements: tuple[int, int, int], lengths: tuple[float, float, float]) -> list[sparse.spmatrix]:
    """A steel block in SI units, clamped on the face x = 0."""
    nodes = np.arange(np.prod(np.add(elements, 1))).reshape(np.add(elements, 1))
    corners = np.lib.stride_tricks.sliding_window_view(nodes, (2, 2, 2)).reshape(-1, 8, 1)
    unknowns = (3 * corners + np.arange(3)).reshape(-1, 24)
    rows, columns = np.repeat(unknowns, 24, axis=1).ravel(), np.tile(unknowns, 24).ravel()
    free = slice(3 * nodes[0].size, None)
    matrices = []
    for element in hexahedron(np.divide(lengths, elements)):
        whole = sparse.csr_matrix((np.tile(element.ravel(), len(unknowns)), (rows, columns)))[free, free]
        whole.data[abs(whole.data) < 1e-14 * abs(element).max()] = 0  # Terms that cancel.
        matrices.append((whole + whole.T) / 2)
    return matrices


def random_network(size: int) -> list[sparse.spmatrix]:
    """The Laplacian of a graph with three random edges for each vertex, which has no small separator."""
    generator = np.random.default_rng(0)
    ends = (np.tile(np.arange(size), 3), generator.integers(size, size=3 * size))
    edges = sparse.coo_matrix((generator.uniform(0.5, 1.5, 3 * size), ends), (size, size))
    return [sparse.diags(np.ravel((edges + edges.T).sum(axis=1))) - edges - edges.T]


def structures() -> list[Case]:
    return [
        Case("Crank, a bulky solid", "crank", lambda: part("crank"), 0.0, 6e10),
        Case("Valve body, a casting", "valve", lambda: part("valve"), 0.0, 1.66e10),
        Case("Box girder, a shell", "girder", lambda: part("girder", 0.004), 0.0, 6.1e7),
        Case("Steel plate", "plate", lambda: clamped_block((100, 90, 2), (2.0, 1.8, 0.02)), 0.0, 1e9),
    ]


def large_shells() -> list[Case]:
    return [
        Case("Box girder", "girder", lambda: part("girder", 0.004), 0.0, 4e8),
        Case("Fine box girder", "fine-girder", lambda: part("girder", 0.004, 0.5), 0.0, 2e8),
    ]


def grids() -> list[Case]:
    return [
        grid("500² grid, lowest", (500, 500), 300),
        grid("500² grid, lowest", (500, 500), 1000),
        grid("500² grid, from the 2001st", (500, 500), 300, skip=2000),
        grid("1000² grid, lowest", (1000, 1000), 300),
        grid("40 × 41 × 42 grid, lowest", (40, 41, 42), 200),
    ]


def main_cases() -> list[Case]:
    return structures() + grids()


def samples() -> list[Case]:
    """A case of each kind, for the tables that cannot afford all."""
    return [structures()[1], structures()[3], grids()[0], grids()[4]]


def unfavourable_cases() -> list[Case]:
    return [
        grid("500² grid, lowest", (500, 500), 5),
        grid("40 × 41 grid, lowest", (40, 41), 20),
        grid("Chain, lowest", (20000,), 30),
        Case("Random network", "network", lambda: random_network(6000), 0.1, 1.7),
    ]
