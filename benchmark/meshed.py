"""Steel parts from the drawings in parts/: Gmsh meshes them with quadratic elements, and CalculiX assembles them."""

import subprocess
import tempfile
from pathlib import Path
from typing import Optional

import numpy as np
import scipy.sparse as sparse

DECK = """\
*INCLUDE, INPUT=mesh.inp
*NSET, NSET=HELD
{held}
*BOUNDARY
HELD, 1, 3
*MATERIAL, NAME=STEEL
*ELASTIC
210e9, 0.3
*DENSITY
7850.
*{kind} SECTION, ELSET=PART, MATERIAL=STEEL
{thickness}*STEP
*FREQUENCY, SOLVER=MATRIXSTORAGE
*END STEP
"""


def nodes_at_the_root(mesh: str) -> list[str]:
    """Those in the plane x = 0."""
    lines = mesh.partition("*NODE\n")[2].partition("*")[0].splitlines()
    return [number for number, x, *_ in (line.split(",") for line in lines) if abs(float(x)) < 1e-9]


def stored_matrix(path: Path) -> sparse.spmatrix:
    """CalculiX lists one triangle, numbered from 1, with its zeros."""
    table = np.loadtxt(path)
    table = table[table[:, 2] != 0]
    half = sparse.coo_matrix((table[:, 2], tuple(table[:, :2].T.astype(int) - 1)))
    return half + half.T - sparse.diags(half.diagonal())


def part(name: str, thickness: Optional[float] = None, coarseness: float = 1) -> list[sparse.spmatrix]:
    """The stiffness and the mass of a solid, or with a thickness of a shell, held in the plane x = 0."""
    drawing = Path(__file__).with_name("parts") / f"{name}.geo"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def run(*words: str) -> None:
            subprocess.run(words, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        dimension = "-2" if thickness else "-3"
        run("gmsh", str(drawing), dimension, "-order", "2", "-clscale", str(coarseness), "-o", "mesh.inp")
        mesh = (folder / "mesh.inp").read_text()
        (folder / "mesh.inp").write_text(mesh.replace("CPS6", "S6"))  # Gmsh takes triangles for plane stress.
        section = {"kind": "SHELL", "thickness": f"{thickness}\n"} if thickness else {"kind": "SOLID", "thickness": ""}
        (folder / "part.inp").write_text(DECK.format(held="\n".join(nodes_at_the_root(mesh)), **section))
        run("ccx", "part")
        return [stored_matrix(folder / f"part.{ending}") for ending in ("sti", "mas")]
