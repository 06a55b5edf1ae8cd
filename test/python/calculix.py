"""Small decks of each family of element, and CalculiX's exports and answers for them. Millimetres, tonnes, seconds."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

DENSITY, YOUNG = 7.85e-9, 210000
STEEL = f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{YOUNG}, 0.3\n*DENSITY\n{DENSITY}\n"
# The nodes of an element, as digits on a lattice with three places along each of its axes.
PLACES = {
    "B31": "0 2",
    "B32": "0 1 2",
    "S4": "00 20 22 02",
    "S8R": "00 20 22 02 10 21 12 01",
    "C3D8I": "000 200 220 020 002 202 222 022",
}


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


def lattice(element, counts, place):
    """The elements ALL, with the node sets NODES, ROOT and TIP. `place` maps the unit cube to space."""
    numbers, lines = {}, []
    for count, corner in enumerate(np.ndindex(*counts), 1):
        spots = [tuple(2 * np.array(corner) + list(map(int, digits))) for digits in PLACES[element].split()]
        lines.append([count, *(numbers.setdefault(spot, len(numbers) + 1) for spot in spots)])
    points = [[number, *np.round(place(*np.divide(spot, counts) / 2), 9)] for spot, number in numbers.items()]
    cards = {
        "NODE, NSET=NODES": points,
        f"ELEMENT, TYPE={element}, ELSET=ALL": lines,
        "NSET, NSET=ROOT": [[number] for spot, number in numbers.items() if spot[0] == 0],
        "NSET, NSET=TIP": [[number] for spot, number in numbers.items() if spot[0] == 2 * counts[0]],
    }
    deck = STEEL
    for keyword, rows in cards.items():
        deck += f"*{keyword}\n" + "".join(", ".join(map(str, row)) + "\n" for row in rows)
    return deck


def section(kind, more=""):
    return f"*{kind} SECTION, ELSET=ALL, MATERIAL=STEEL{more}\n"


def run(job, deck, step):
    job.with_suffix(".inp").write_text(f"{deck}*STEP\n{step}\n*END STEP\n")
    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    subprocess.run(["ccx", job.name], cwd=job.parent, env=environment, check=True, capture_output=True)


def export(job, deck, option=""):
    run(job, deck, "*FREQUENCY, SOLVER=MATRIXSTORAGE" + option)
    return job.with_suffix(".sti"), job.with_suffix(".mas")


def tables(job, heading, columns):
    """For each table under that heading in the listing, its first run of lines with a number and so many values."""
    line = rf" +\d+(?: +\S+E\S+){{{columns}}} *\n"
    parts = job.with_suffix(".dat").read_text().split(heading)[1:]
    return [np.array(re.search(f"(?m)^(?:{line})+", part)[0].split(), float).reshape(-1, 1 + columns) for part in parts]
