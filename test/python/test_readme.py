"""The Python lines of the README, as they stand there, on whichever rfddes the interpreter finds."""

import re
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy import sparse

SIZE = 50_000  # Enough for the module to start several ranks.


def string(tension):
    stiffness = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (SIZE, SIZE), format="csr")
    return tension * (SIZE + 1) ** 2 * stiffness, sparse.identity(SIZE, format="csr")


def spectrum(tension):
    return tension * (2 * (SIZE + 1) * np.sin(np.pi / 2 * np.arange(1, SIZE + 1) / (SIZE + 1))) ** 2


class Readme(unittest.TestCase):
    def test_its_lines_solve_a_string(self):
        text = (Path(__file__).resolve().parents[2] / "README.md").read_text()
        once, repeated = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
        names = dict(zip(("K", "M"), string(100)), designs=[string(101), string(102)])
        exec(once, names)
        exact = spectrum(100)
        assert_allclose(names["modes"].eigenvalues, exact[exact <= 1e6], 1e-6)
        exec(repeated, names)
        assert_allclose(names["modes"].eigenvalues, spectrum(102)[:12], 1e-6)


if __name__ == "__main__":
    unittest.main()
