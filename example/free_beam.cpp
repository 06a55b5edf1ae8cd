// Modal analysis of a free steel bar, from assembly to mode shapes; doc/tutorial.md walks through it. The bar is a
// chain of space-frame elements with three displacements and three rotations at each node, in SI units. Beam theory
// gives its frequencies in closed form, so the program checks itself.
//
//     mpirun -np 2 free_beam modes.vtk
#include <RFDDES_SolverManager.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_Import.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <vector>

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;

constexpr double pi = 3.141592653589793;
constexpr double young = 210e9, shear = 80.8e9, density = 7850;
constexpr double length = 2, width = 0.03, height = 0.02;  // Along x, y and z.
constexpr double area = width * height;
constexpr double inertiaY = area * height * height / 12, inertiaZ = area * width * width / 12;
constexpr double torsionConstant = 0.196 * width * height * height * height;
constexpr int elements = 200, nodes = elements + 1, perNode = 6;
constexpr double h = length / elements;
constexpr double highestHertz = 1500;

/// Adds factor * block, which is row-major, at the given unknowns. Tpetra sends on the rows that other ranks own.
void addBlock(CrsMatrix& matrix, const std::vector<Index>& unknowns, double factor, std::vector<double> block) {
  const int size = static_cast<int>(unknowns.size());
  for (double& entry : block) entry *= factor;
  for (int i = 0; i < size; ++i) matrix.insertGlobalValues(unknowns[i], size, &block[i * size], unknowns.data());
}

void addElement(int element, CrsMatrix& stiffness, CrsMatrix& mass) {
  const Index a = perNode * element;
  const Index b = a + perNode;
  const auto addRod = [&](int unknown, double rigidity, double inertia) {
    addBlock(stiffness, {a + unknown, b + unknown}, rigidity / h, {1, -1, -1, 1});
    addBlock(mass, {a + unknown, b + unknown}, inertia * h / 6, {2, 1, 1, 2});
  };
  // Cubic shape functions. s is the length of the element, with the sign that turns the rotation into a slope.
  const auto addBending = [&](int deflection, int rotation, double s, double inertia) {
    const std::vector<Index> unknowns{a + deflection, a + rotation, b + deflection, b + rotation};
    const double q = s * s;
    addBlock(
        stiffness, unknowns, young * inertia / (h * h * h),
        {12, 6 * s, -12, 6 * s, 6 * s, 4 * q, -6 * s, 2 * q, -12, -6 * s, 12, -6 * s, 6 * s, 2 * q, -6 * s, 4 * q});
    addBlock(mass, unknowns, density * area * h / 420,
             {156, 22 * s, 54, -13 * s, 22 * s, 4 * q, 13 * s, -3 * q, 54, 13 * s, 156, -22 * s, -13 * s, -3 * q,
              -22 * s, 4 * q});
  };
  addRod(0, young * area, density * area);
  addRod(3, shear * torsionConstant, density * (inertiaY + inertiaZ));
  addBending(1, 5, h, inertiaZ);
  addBending(2, 4, -h, inertiaY);
}

auto assembleProblem() {
  const auto comm = Tpetra::getDefaultComm();
  const auto map = Teuchos::rcp(new Map(perNode * nodes, 0, comm));
  const auto stiffness = Teuchos::rcp(new CrsMatrix(map, 8));
  const auto mass = Teuchos::rcp(new CrsMatrix(map, 8));
  const auto firstElement = [&](int rank) { return elements * rank / comm->getSize(); };
  for (int element = firstElement(comm->getRank()); element < firstElement(comm->getRank() + 1); ++element) {
    addElement(element, *stiffness, *mass);
  }
  stiffness->fillComplete();
  mass->fillComplete();
  return RFDDES::makeEigenproblem(stiffness, mass);
}

/// Six rigid modes; then stretching, twisting, and bending in two planes.
std::vector<double> theoreticalHertz() {
  std::vector<double> all(6, 0.0);
  for (int k = 1; k < 20; ++k) {
    all.push_back(k * std::sqrt(young / density) / (2 * length));
    all.push_back(k * std::sqrt(shear * torsionConstant / (density * (inertiaY + inertiaZ))) / (2 * length));
    double root = (k + 0.5) * pi;  // Of cos(x) cosh(x) = 1.
    for (int step = 0; step < 9; ++step) root += (std::cos(root) - 1 / std::cosh(root)) / std::sin(root);
    for (const double inertia : {inertiaY, inertiaZ}) {
      all.push_back(std::pow(root / length, 2) * std::sqrt(young * inertia / (density * area)) / (2 * pi));
    }
  }
  std::sort(all.begin(), all.end());
  all.erase(std::upper_bound(all.begin(), all.end(), highestHertz), all.end());
  return all;
}

/// Collective. Moves all rows to rank 0.
RFDDES::MultiVector gather(const RFDDES::MultiVector& shapes) {
  const auto comm = shapes.getMap()->getComm();
  const auto onRoot = Teuchos::rcp(new Map(perNode * nodes, comm->getRank() == 0 ? perNode * nodes : 0, 0, comm));
  RFDDES::MultiVector all(onRoot, shapes.getNumVectors());
  all.doImport(shapes, Tpetra::Import<>(shapes.getMap(), onRoot), Tpetra::INSERT);
  return all;
}

/// The axis of the bar, with the displacements and the rotations of each mode as fields for ParaView.
void writeShapes(const RFDDES::MultiVector& shapes, const char* path) {
  std::ofstream file(path);
  file << "# vtk DataFile Version 3.0\nModes of a free bar\nASCII\nDATASET POLYDATA\nPOINTS " << nodes << " double\n";
  for (int node = 0; node < nodes; ++node) file << node * h << " 0 0\n";
  file << "LINES 1 " << nodes + 1 << '\n' << nodes;
  for (int node = 0; node < nodes; ++node) file << ' ' << node;
  file << "\nPOINT_DATA " << nodes << '\n';
  for (std::size_t mode = 0; mode < shapes.getNumVectors(); ++mode) {
    const auto x = shapes.getData(mode);
    for (const int first : {0, 3}) {
      file << "VECTORS " << (first == 0 ? "displacement" : "rotation") << mode + 1 << " double\n";
      for (int i = first; i < perNode * nodes; i += perNode) file << x[i] << ' ' << x[i + 1] << ' ' << x[i + 2] << '\n';
    }
  }
  if (!file.flush()) throw std::runtime_error(std::string(path) + " cannot be written.");
}

void printAndCheck(const RFDDES::Report& report, const RFDDES::MultiVector& shapes) {
  const std::vector<double> theory = theoreticalHertz();
  if (theory.size() != report.eigenvalues.size()) throw std::runtime_error("The number of modes is wrong.");
  std::printf("%4s %12s %12s\n", "mode", "Hz", "theory");
  for (std::size_t k = 0; k < theory.size(); ++k) {
    // Rounding may leave the eigenvalue of a rigid mode just below zero.
    const double hertz = std::sqrt(std::max(report.eigenvalues[k], 0.0)) / (2 * pi);
    std::printf("%4zu %12.2f %12.2f\n", k + 1, hertz, theory[k]);
    if (!(std::abs(hertz - theory[k]) < 1e-4 * theory[k] + 0.05)) throw std::runtime_error("A frequency is wrong.");
  }
  // At unit modal mass, the ends of a bending mode move by 2 / sqrt(mass of the bar).
  const double tip = std::abs(shapes.getData(6)[2]) * std::sqrt(density * area * length);
  if (!(std::abs(tip - 2) < 1e-4)) throw std::runtime_error("The first bending shape is wrong.");
}

void analyse(const char* path) {
  const auto problem = assembleProblem();
  Teuchos::ParameterList parameters;
  parameters.set("Interval Lower", 0.0).set("Interval Upper", std::pow(2 * pi * highestHertz, 2));
  RFDDES::SolverManager<double, RFDDES::MultiVector, RFDDES::Operator> manager(problem, parameters);
  if (manager.solve() != Anasazi::Converged) throw std::runtime_error(manager.getReport().reason);

  const RFDDES::MultiVector shapes = gather(*problem->getSolution().Evecs);
  if (Tpetra::getDefaultComm()->getRank() > 0) return;
  printAndCheck(manager.getReport(), shapes);
  writeShapes(shapes, path);
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  try {
    if (argc != 2) throw std::invalid_argument("Usage: free_beam FILE.vtk");
    analyse(argv[1]);
  } catch (const std::exception& error) {
    if (Tpetra::getDefaultComm()->getRank() == 0) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
