"""Structures of any size, written to Matrix Market files without ever being held in memory."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray

from pencils import Values, hexahedron

Indices = NDArray[np.int64]
NODES_AT_ONCE = 10_000


@dataclass(frozen=True)
class Structure:
    """Equal elements between the nodes of a regular grid, held where the first coordinate is 0.

    `elements` are the stiffness and the mass of one, by corner and direction twice, with the corners as in
    np.ndindex(2, 2, ...). The nodes and the rows are numbered as in the grid, without the held ones.
    """

    name: str
    grid: tuple[int, ...]
    elements: tuple[Values, Values]

    @property
    def directions(self) -> int:
        return self.elements[0].shape[1]

    @property
    def nodes(self) -> int:
        return (self.grid[0] - 1) * int(np.prod(self.grid[1:]))

    def lower_triangle(self, element: Values) -> Iterator[tuple[Indices, Indices, Values, Indices]]:
        """In pieces: the rows, the columns, a table of values, and where in that the value of each entry is."""
        axes, width = len(self.grid), self.directions
        corners = np.array(list(np.ndindex(*[2] * axes)))
        steps = [step for step in itertools.product((-1, 0, 1), repeat=axes) if step <= (0,) * axes]
        # Along each axis a node is the first, an inner or the last one, and that tells which elements it has.
        table = np.zeros((3**axes, width, len(steps), width))
        for kind, position in enumerate(np.ndindex(*[3] * axes)):
            for (a, own), (b, other) in itertools.product(enumerate(corners), repeat=2):
                if tuple(other - own) in steps and not any(np.array(position) == 2 - 2 * own):
                    table[kind, :, steps.index(tuple(other - own))] += element[a, :, b]
        table[:, :, -1] = np.tril(table[:, :, -1])
        scales = np.sqrt(np.einsum("aiai->ai", element).max(axis=0))
        table[abs(table) < 1e-14 * np.outer(scales, scales)[:, None]] = 0  # Terms that cancel.
        held = int(np.prod(self.grid[1:]))
        offsets = np.array(steps) @ [int(np.prod(self.grid[axis + 1:])) for axis in range(axes)]
        for first in range(0, self.nodes, NODES_AT_ONCE):
            nodes = np.arange(first, min(first + NODES_AT_ONCE, self.nodes))
            at = np.unravel_index(nodes + held, self.grid)
            kinds = sum(3 ** (axes - 1 - k) * (np.sign(at[k]) + (at[k] == self.grid[k] - 1)) for k in range(axes))
            is_free = (nodes[:, None] + offsets >= 0)[:, None, :, None]
            node, i, step, j = np.nonzero((table[kinds] != 0) & is_free)
            places = np.ravel_multi_index((np.asarray(kinds)[node], i, step, j), table.shape)
            yield width * nodes[node] + i, width * (nodes[node] + offsets[step]) + j, table.ravel(), places

    def matrices(self) -> list[sparse.spmatrix]:
        """For a small one."""
        result = []
        for element in self.elements:
            pieces = [(rows, columns, table[places]) for rows, columns, table, places in self.lower_triangle(element)]
            rows, columns, values = map(np.concatenate, zip(*pieces))
            lower = sparse.csc_matrix((values, (rows, columns)))
            result.append(lower + sparse.tril(lower, -1).T)
        return result

    def files(self, folder: Path) -> list[Path]:
        """K and M, with the labels beside them. Files of an earlier run are used again."""
        stem = f"{self.name}-{'x'.join(map(str, self.grid))}"
        paths = [folder / f"{stem}.{letter}.mtx" for letter in "KM"]
        if not all(path.exists() for path in paths):
            labels = itertools.product(range(1, self.nodes + 1), range(1, self.directions + 1))
            with open(paths[0].with_suffix(".dof"), "w") as file:
                file.writelines(f"{node}.{direction}\n" for node, direction in labels)
            for path, element in zip(paths, self.elements):
                self._write(element, path.with_suffix(".part"))
                path.with_suffix(".part").rename(path)
        return paths

    def _write(self, element: Values, path: Path) -> None:
        """Every number is spelt once, and the lines are put together from those spellings."""
        size = self.nodes * self.directions
        indices = spelt(range(1, size + 1), f"{{:{len(str(size))}}} ")
        header = f"%%MatrixMarket matrix coordinate real symmetric\n{size} {size} {{:<12}}\n"
        count, values = 0, None
        with open(path, "wb") as file:
            file.write(header.format(0).encode())
            for rows, columns, table, places in self.lower_triangle(element):
                values = spelt(table, "{:23.16e}\n") if values is None else values
                np.hstack([indices[rows], indices[columns], values[places]]).tofile(file)
                count += len(rows)
            file.seek(0)
            file.write(header.format(count).encode())


def spelt(numbers: Any, form: str) -> NDArray[np.uint8]:
    """One row of characters for each number."""
    return np.frombuffer("".join(map(form.format, numbers)).encode(), np.uint8).reshape(len(numbers), -1)


def block(cells: tuple[int, ...], lengths: tuple[float, ...]) -> Structure:
    """A steel block of trilinear bricks in SI units, clamped on one face."""
    return Structure("block", tuple(count + 1 for count in cells), hexahedron(np.divide(lengths, cells)))


def shell_element(sides: Values, radius: float, thickness: float) -> tuple[Values, Values]:
    """A bilinear steel element of a cylinder whose axis is the first, by Naghdi's theory with Sanders's twist.

    A node has the displacements u along the axis, v around it and w outward, and two rotations. The transverse shear
    is taken at the middle of the edges as in MITC4, and the stretch around the axis between them, so neither locks.
    """
    young, poisson, density = 210e9, 0.3, 7850.0
    plane = young / (1 - poisson**2) * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    shear = 5 / 6 * young / (2 + 2 * poisson)
    corners = 2.0 * np.array(list(np.ndindex(2, 2))) - 1

    def fields(*point: float) -> tuple[Values, Values, Values]:
        """How each of the five fields, and its two slopes, depend on the 20 unknowns."""
        factors = (1 + corners * point) / 2
        slopes = factors[:, ::-1] * corners / sides
        value, along, around = (np.kron(shape, np.eye(5)) for shape in (factors.prod(axis=1), *slopes.T))
        return value, along, around

    u, v, w, turn_x, turn_y = range(5)
    inertia = density * thickness * np.array([1, 1, 1, thickness**2 / 12, thickness**2 / 12])
    stiffness, mass = np.zeros((20, 20)), np.zeros((20, 20))
    for x, y in corners / np.sqrt(3):
        value, dx, dy = fields(x, y)
        on_x, on_y = fields(0, y)[0], fields(x, 0)[0]
        stretch = np.array([dx[u], dy[v] + on_y[w] / radius, dy[u] + dx[v]])
        bend = np.array([dx[turn_x], dy[turn_y], dy[turn_x] + dx[turn_y] + (dx[v] - dy[u]) / (2 * radius)])
        slip = np.array([dx[w] + on_x[turn_x], dy[w] + on_y[turn_y] - on_y[v] / radius])
        stiffness += thickness * (stretch.T @ plane @ stretch + shear * slip.T @ slip)
        stiffness += thickness**3 / 12 * bend.T @ plane @ bend
        mass += value.T * inertia @ value
    return stiffness.reshape(4, 5, 4, 5) * sides.prod() / 4, mass.reshape(4, 5, 4, 5) * sides.prod() / 4


def barrel(cells: tuple[int, ...], lengths: tuple[float, ...], radius: float, thickness: float) -> Structure:
    """A part of a steel cylinder in SI units, clamped along one curved edge."""
    element = shell_element(np.divide(lengths, cells), radius, thickness)
    return Structure("barrel", tuple(count + 1 for count in cells), element)
