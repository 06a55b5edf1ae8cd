"""Usage: test_walkthrough.py PROGRAM

Runs the commands of the walk through one part in doc/exports.md, and holds its figures to them and to CalculiX."""

import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import calculix

ROOT = Path(__file__).resolve().parents[2]


class Walkthrough(calculix.InFolder):
    def test_the_page_says_what_its_commands_do(self):
        page = (ROOT / "doc/exports.md").read_text().partition("## One part")[2].partition("\n## ")[0]
        shutil.copytree(ROOT / "example/strut", self.folder, dirs_exist_ok=True)
        environment = {**os.environ, "PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"}
        printed = ""
        for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page, re.M | re.S):
            if language == "text":
                for line in code.splitlines():
                    self.assertIn(line, printed)
                continue
            command = ["bash", "-eo", "pipefail", "-c"] if language == "sh" else [sys.executable, "-c"]
            done = subprocess.run([*command, code], cwd=self.folder, env=environment, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            printed = done.stdout
        self.assertLess(float(re.search(r"differs by ([\d.]+)%", printed)[1]), 0.5)

        own, model = self.folder / "own", "*INCLUDE, INPUT=strut.inp\n"
        calculix.run(own, model, "*FREQUENCY\n6")
        hertz = np.loadtxt(self.folder / "frequencies.txt")[:6, 0]
        assert_allclose(hertz, calculix.tables(own, "E I G E N V A L U E   O U T P U T", 4)[0][:, 3], 1e-5)
        calculix.run(own, model, "*BUCKLE\n2\n*CLOAD\nPLATE, 1, -1000.")
        factors = np.loadtxt(self.folder / "factors.txt")[:, 0]
        assert_allclose(factors[0], calculix.tables(own, "B U C K L I N G", 1)[0][0, 1], 1e-3)
        for picture in ("modes", "buckling"):
            ours, shown = self.folder / f"{picture}.svg", ROOT / f"doc/figures/strut-{picture}.svg"
            self.assertEqual(*(re.findall(r">Mode \d: [^<]*<", path.read_text()) for path in (ours, shown)))


if __name__ == "__main__":
    PROGRAM = Path(sys.argv.pop(1)).resolve()
    unittest.main()
