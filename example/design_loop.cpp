// A design loop: a rectangular membrane of bilinear elements is widened step by step. One solver serves all steps, so
// each solve keeps the ordering and starts from the modes before.
//
// As the membrane passes through a square, its second and third eigenvalues cross. The number of a mode then no longer
// says which shape it is, so each mode is followed to the new one that it overlaps most. The eigenvalue of each shape
// is known in closed form, so the program checks itself.
//
//     mpirun -np 2 design_loop
#include <RFDDES_Solver.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;
using RFDDES::MultiVector;
using Vector = Tpetra::Vector<double>;

constexpr int nodes = 60;  // Free ones along each side.
constexpr double height = 1;
constexpr double firstWidth = 0.82;
constexpr double widening = 0.04;  // No step is a square: there, any mix of the two modes is a mode.
constexpr int steps = 10;
constexpr int computed = 5;  // More than are followed, so that those stay among them.

/// The matrices of a line of linear elements: on the diagonal, and beside it.
struct Line {
  explicit Line(double length) : spacing(length / (nodes + 1)) {}

  [[nodiscard]] double stiffness(int distance) const { return (distance == 0 ? 2 : -1) / spacing; }
  [[nodiscard]] double mass(int distance) const { return (distance == 0 ? 4 : 1) * spacing / 6; }
  [[nodiscard]] double eigenvalue(int halfWaves) const {
    const double c = std::cos(halfWaves * std::acos(-1.0) / (nodes + 1));
    return (stiffness(0) + 2 * c * stiffness(1)) / (mass(0) + 2 * c * mass(1));
  }

  double spacing;
};

/// The stiffness and the mass.
std::pair<Teuchos::RCP<CrsMatrix>, Teuchos::RCP<CrsMatrix>> assemble(const Teuchos::RCP<const Map>& map, double width) {
  const Line x(width);
  const Line y(height);
  const auto stiffness = Teuchos::rcp(new CrsMatrix(map, 9));
  const auto mass = Teuchos::rcp(new CrsMatrix(map, 9));
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
    for (const int dx : {-1, 0, 1}) {
      for (const int dy : {-1, 0, 1}) {
        const Index i = row % nodes + dx;
        const Index j = row / nodes + dy;
        if (i < 0 || i >= nodes || j < 0 || j >= nodes) continue;
        const Index column = j * nodes + i;
        const double k = x.stiffness(dx) * y.mass(dy) + x.mass(dx) * y.stiffness(dy);
        const double m = x.mass(dx) * y.mass(dy);
        stiffness->insertGlobalValues(row, 1, &k, &column);
        mass->insertGlobalValues(row, 1, &m, &column);
      }
    }
  }
  stiffness->fillComplete();
  mass->fillComplete();
  return {stiffness, mass};
}

/// The mode with the largest (x' M shape)^2 / (shape' M shape). The modes x are M-orthonormal, so these overlaps sum to
/// no more than 1, and only one can be above a half.
int closestMode(const Vector& shape, const MultiVector& modes, const CrsMatrix& mass) {
  Vector weighted(shape.getMap());
  mass.apply(shape, weighted);
  const double whole = shape.dot(weighted);
  for (int k = 0; k < computed; ++k) {
    if (std::pow(modes.getVector(k)->dot(weighted), 2) > whole / 2) return k;
  }
  throw std::runtime_error("A mode is lost: take smaller steps, or compute more modes.");
}

struct Followed {
  int acrossWidth;  ///< Half waves, which only the check needs.
  int acrossHeight;
  int number;  ///< Among the ascending modes of the last step.
};

void widen(bool print) {
  const auto map = Teuchos::rcp(new Map(nodes * nodes, 0, Tpetra::getDefaultComm()));
  const auto [firstStiffness, firstMass] = assemble(map, firstWidth);
  RFDDES::Solver solver(firstStiffness, firstMass, Teuchos::ParameterList());
  std::array<Followed, 3> followed{{{1, 1, 0}, {1, 2, 1}, {2, 1, 2}}};
  Teuchos::RCP<const MultiVector> before;

  if (print) std::printf("width   eigenvalue and number of the shapes (1, 1), (1, 2) and (2, 1)\n");
  for (int step = 0; step < steps; ++step) {
    const double width = firstWidth + step * widening;
    const auto [stiffness, mass] = assemble(map, width);
    solver.setMatrices(stiffness, mass);
    const RFDDES::Report& report = solver.solveSmallest(computed);
    if (!report.converged) throw std::runtime_error(report.reason);

    if (print) std::printf("%5.2f", width);
    for (Followed& mode : followed) {
      if (step > 0) mode.number = closestMode(*before->getVector(mode.number), *solver.eigenvectors(), *mass);
      const double value = report.eigenvalues[mode.number];
      if (print) std::printf("%14.8f %d", value, mode.number + 1);
      const double exact = Line(width).eigenvalue(mode.acrossWidth) + Line(height).eigenvalue(mode.acrossHeight);
      if (!(std::abs(value / exact - 1) < 1e-9)) throw std::runtime_error("A mode was followed wrongly.");
    }
    if (print) std::printf("\n");
    before = solver.eigenvectors();
  }
  if (followed[1].number != 2 || followed[2].number != 1) throw std::runtime_error("The modes have not crossed.");
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const bool print = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    widen(print);
  } catch (const std::exception& error) {
    if (print) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
