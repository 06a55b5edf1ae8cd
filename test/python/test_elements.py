"""Effective masses and shapes of shells, beams and rigid bodies, against closed forms and CalculiX."""

import unittest

import numpy as np
from numpy.testing import assert_allclose

import calculix
import rfddes
from calculix import DENSITY, lattice, section

CLAMPED = "*BOUNDARY\nROOT, 1, 6\n"
RECTANGLE = ", SECTION=RECT\n12, 8\n0, 0, 1"


def fold(u, v):
    return 90 * u + 10, 80 * min(v, 0.5), 50 * max(v - 0.5, 0) + 20 * u


def corner(u):
    return 300 * min(u, 0.5), 200 * max(u - 0.5, 0), 7


def brick(u, v, w):
    return 100 * u, 20 * v + 5, 10 * w


class Elements(calculix.InFolder):
    def model(self, deck, option=""):
        return rfddes.read(*calculix.export(self.folder / "job", deck, option))

    def test_rigid_motions_strain_no_free_structure_and_move_all_its_mass(self):
        bricks = lattice("C3D8I", (2, 1, 1), brick) + section("SOLID")
        plain = bricks.replace("C3D8I", "C3D8")
        tile = lattice("S8R", (1, 1), lambda u, v: (9 * u, 5 * v, 3))
        sheet = 2 * 65 * np.hypot(90, 20) - 2 * 25 * (np.hypot(90, 20) - 90)
        cases = {
            "knots and incompatible modes": (lattice("S4", (2, 4), fold) + section("SHELL", "\n2"), "", sheet),
            "an offset": (tile + section("SHELL", ", OFFSET=0.3\n2"), "", 90),
            "a frame": (lattice("B31", (4,), corner) + section("BEAM", ", OFFSET1=0.2" + RECTANGLE), "", 250 * 96),
            "a rigid body without its nodes": (bricks + "*RIGID BODY, NSET=TIP\n", "", 20000),
            "local axes": (plain + "*TRANSFORM, NSET=TIP, TYPE=C\n0, 5, 3, 1, 7, 2\n", ", GLOBAL=NO", 20000),
        }
        for name, (deck, option, volume) in cases.items():
            with self.subTest(name):
                model = self.model(deck, option)
                motions = model.rigid_motions
                self.assertEqual(motions.shape[1], 6, model.notes)
                self.assertLess(np.max(abs(model.A @ motions).max(0) / (abs(model.A) @ abs(motions)).max(0)), 1e-11)
                assert_allclose(np.diag(motions.T @ model.M @ motions)[:3], DENSITY * volume, 1e-9)

    def test_a_shaft_has_the_effective_masses_of_a_cantilever_and_of_a_rod_in_torsion(self):
        deck = lattice("B32", (30,), lambda u: (600 * u, 0, 0)) + section("BEAM", RECTANGLE) + CLAMPED
        model = self.model(deck)
        masses = rfddes.participation(model, rfddes.solve(model.A, model.M, smallest=16)) ** 2
        mass = DENSITY * 600 * 12 * 8
        assert_allclose(masses.max(0)[:3] / mass, [8 / np.pi**2, 0.6131, 0.6131], 5e-3)
        assert_allclose(masses[:, 3].max() / (mass * (12**2 + 8**2) / 12), 8 / np.pi**2, 5e-3)
        assert_allclose(masses.max(0)[4:] / (mass * 600**2 / 3), 0.9707, 5e-3)

    def test_a_simply_supported_strip_has_the_effective_mass_of_a_sine(self):
        deck = lattice("S4", (40, 1), lambda u, v: (400 * u, 10 * v, 0)) + section("SHELL", "\n2")
        model = self.model(deck + "*BOUNDARY\nROOT, 1, 3\nTIP, 2, 3\n")
        factors = rfddes.participation(model, rfddes.solve(model.A, model.M, smallest=1))
        assert_allclose(factors[0, 2] ** 2 / (DENSITY * 8000), 8 / np.pi**2, 3e-3)

    def test_a_rigid_body_on_springs_has_its_mass_and_its_moments_of_inertia(self):
        deck = "*NODE\n90, 30, 40, 0\n91, 0, 0, 0\n" + lattice("C3D8I", (1, 1, 1), brick).replace("C3D8I", "C3D8")
        deck += section("SOLID") + "*RIGID BODY, NSET=NODES, REF NODE=90, ROT NODE=91\n"
        model = self.model(deck)
        springs = np.diag([1.0, 2, 3, 4e3, 5e3, 6e3])
        masses = rfddes.participation(model, rfddes.solve(springs, model.M, smallest=6)) ** 2
        x, y, z = 100**2 / 3, (25**3 - 5**3) / 60, 10**2 / 3
        assert_allclose(masses.sum(0) / (DENSITY * 20000), [1, 1, 1, y + z, x + z, x + y], 1e-8)

    def test_vtk_reads_the_shapes_that_calculix_prints(self):
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

        bricks = "*NODE\n90, 110, 0, 0\n91, 0, 0, 0\n" + lattice("C3D8I", (3, 1, 1), brick) + section("SOLID")
        cases = {
            "a pinned shell": lattice("S8R", (3, 2), fold) + section("SHELL", "\n1") + "*BOUNDARY\nROOT, 1, 3\n",
            "a frame": lattice("B32", (4,), corner) + section("BEAM", RECTANGLE) + CLAMPED,
            "a rigid body, a slanted support and an equation": bricks
            + "*RIGID BODY, NSET=TIP, REF NODE=90, ROT NODE=91\n*NSET, NSET=SLANTED\n2\n*TRANSFORM, NSET=SLANTED\n"
            + "1, 1, 1, 0, 1, 0\n*EQUATION\n2\n3, 3, 1., 6, 2, 0.5\n*BOUNDARY\nROOT, 1, 3\nSLANTED, 2\n",
        }
        for name, deck in cases.items():
            with self.subTest(name):
                own = self.folder / "own"
                calculix.run(own, deck, "*FREQUENCY\n3\n*NODE PRINT, NSET=NODES, GLOBAL=YES\nU")
                model = self.model(deck)
                rfddes.write_shapes(model, rfddes.solve(model.A, model.M, smallest=3), self.folder / "modes.vtu")
                reader = vtkXMLUnstructuredGridReader()
                reader.SetFileName(str(self.folder / "modes.vtu"))
                reader.Update()
                data = reader.GetOutput().GetPointData()
                self.assertEqual(data.GetVectors().GetName(), "mode_1")
                hertz = vtk_to_numpy(reader.GetOutput().GetFieldData().GetArray("frequency_hz"))
                assert_allclose(hertz, calculix.tables(own, "E I G E N V A L U E   O U T P U T", 4)[0][:, 3], 1e-5)
                printed = calculix.tables(own, "displacements", 3)
                self.assertEqual(len(printed), 3)
                for number, theirs in enumerate(printed, 1):
                    places = np.searchsorted(vtk_to_numpy(data.GetArray("node")), theirs[:, 0])
                    ours, theirs = vtk_to_numpy(data.GetArray(f"mode_{number}"))[places], theirs[:, 1:]
                    assert_allclose(ours * np.sign(np.vdot(ours, theirs)), theirs, atol=2e-3 * abs(theirs).max())

    def test_vtk_finds_the_size_of_every_shape_of_cell(self):
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

        tetra, wedge = "000 200 020 002", "000 200 020 002 202 022"
        cells = {
            "B32": ("000 100 200", 2),
            "S6": ("000 200 020 100 110 010", 2),
            "C3D4": (tetra, 8 / 6),
            "C3D10": (tetra + " 100 110 010 001 101 011", 8 / 6),
            "C3D6": (wedge, 4),
            "C3D15": (wedge + " 100 110 010 102 112 012 001 201 021", 4),
            "C3D20R": (calculix.PLACES["C3D8I"] + " 100 210 120 010 102 212 122 012 001 201 221 021", 8),
        }
        spots = sorted({spot for places, _ in cells.values() for spot in places.split()})
        deck = "*NODE\n" + "".join(f"1{spot}, {', '.join(spot)}\n" for spot in spots)
        for number, (name, (places, _)) in enumerate(cells.items(), 1):
            deck += f"*ELEMENT, TYPE={name}\n{number}, 1{places.replace(' ', ', 1')}\n"
        (self.folder / "k.inp").write_text(deck)
        (self.folder / "k.mtx").write_text("".join(f"1{spot},1, 1{spot},1, 1{spot}.\n" for spot in spots))
        model = rfddes.read(self.folder / "k.mtx")
        rfddes.write_shapes(model, rfddes.solve(model.A, smallest=1), self.folder / "k.vtu", normalize="max")
        reader, sizes = vtkXMLUnstructuredGridReader(), vtkCellSizeFilter()
        reader.SetFileName(str(self.folder / "k.vtu"))
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        grid = sizes.GetOutput()
        found = sum(vtk_to_numpy(grid.GetCellData().GetArray(name)) for name in ("Length", "Area", "Volume"))
        # VTK 9.6 finds a twelfth of the volume of a quadratic brick, so each of its nodes is checked instead.
        assert_allclose(found[:-1], [size for _, size in cells.values()][:-1], 1e-12)
        brick = grid.GetCell(len(cells) - 1)
        corners = 2 * np.reshape(brick.GetParametricCoords(), (20, 3))
        assert_allclose(vtk_to_numpy(brick.GetPoints().GetData()), corners)
        self.assertEqual(vtk_to_numpy(grid.GetPointData().GetArray("mode_1"))[0, 0], 1)


class Files(calculix.InFolder):
    def test_a_complex_file_without_labels(self):
        path = self.folder / "a.mtx"
        path.write_text("%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 2 0\n2 1 1 3\n")
        model = rfddes.read(path)
        assert_allclose(model.A.toarray(), [[2, 1 - 3j], [1 + 3j, 0]])
        self.assertEqual((model.M, model.labels, model.mesh), (None, None, None))
        with self.assertRaisesRegex(rfddes.InputError, "no labels"):
            model.rows([1])
        with self.assertRaisesRegex(rfddes.InputError, "absent.inp: cannot be read"):
            rfddes.read(path, mesh=self.folder / "absent.inp")

    def test_labels_without_a_mesh(self):
        (self.folder / "k.mtx").write_text("5,1, 5,1, 2.\n7,2, 7,2, 3.\n")
        model = rfddes.read(self.folder / "k.mtx")
        self.assertEqual(model.labels.tolist(), [[5, 1], [7, 2]])
        self.assertIn("Without a mesh", model.notes[-1])
        result = rfddes.solve(model.A, smallest=2)
        assert_allclose(abs(rfddes.participation(model, result)), np.eye(2, 3), atol=1e-12)
        rfddes.plot(model, result, self.folder / "k.svg")
        self.assertIn("Running share", (self.folder / "k.svg").read_text())
        for cause, call in {
            "needs the mesh": lambda: rfddes.write_shapes(model, result, self.folder / "k.vtu"),
            "must end in .svg": lambda: rfddes.plot(model, result, self.folder / "k.mtx"),
            "no node 6": lambda: model.rows([5, 6]),
            "no node set 'TIP'": lambda: model.rows("TIP"),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rfddes.InputError, cause):
                call()


if __name__ == "__main__":
    unittest.main()
