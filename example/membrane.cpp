// The modes of a rectangular membrane with fixed edges in a band of frequencies, by bilinear finite elements with a
// consistent mass matrix. On a uniform mesh the eigenvalues are known in closed form, so the program checks itself.
//
//     mpirun -np 2 membrane membrane.xml
#include <RFDDES_SolverManager.hpp>
#include <Teuchos_XMLParameterListHelpers.hpp>
#include <Tpetra_Core.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <vector>

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;

/// Linear elements on a string with fixed ends. The membrane is the tensor product of two of them.
struct Axis {
  Axis(double length, int elements) : nodes(elements - 1), spacing(length / elements) {}

  [[nodiscard]] double stiffness(Index i, Index j) const { return (i == j ? 2 : -1) / spacing; }
  [[nodiscard]] double mass(Index i, Index j) const { return (i == j ? 4 : 1) * spacing / 6; }
  [[nodiscard]] double eigenvalue(int mode) const {
    const double cosine = std::cos(std::acos(-1.0) * mode / (nodes + 1));
    return 6 * (1 - cosine) / ((2 + cosine) * spacing * spacing);
  }

  int nodes;
  double spacing;
};

auto assembleProblem(const Axis& x, const Axis& y) {
  const auto map = Teuchos::rcp(new Map(Index{x.nodes} * y.nodes, 0, Tpetra::getDefaultComm()));
  const auto stiffness = Teuchos::rcp(new CrsMatrix(map, 9));
  const auto mass = Teuchos::rcp(new CrsMatrix(map, 9));
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
    const Index i = row % x.nodes;
    const Index j = row / x.nodes;
    for (Index l = std::max<Index>(j - 1, 0); l < std::min<Index>(j + 2, y.nodes); ++l) {
      for (Index k = std::max<Index>(i - 1, 0); k < std::min<Index>(i + 2, x.nodes); ++k) {
        const Index column = l * x.nodes + k;
        const double a = x.stiffness(i, k) * y.mass(j, l) + x.mass(i, k) * y.stiffness(j, l);
        const double m = x.mass(i, k) * y.mass(j, l);
        stiffness->insertGlobalValues(row, 1, &a, &column);
        mass->insertGlobalValues(row, 1, &m, &column);
      }
    }
  }
  stiffness->fillComplete();
  mass->fillComplete();
  return RFDDES::makeEigenproblem(stiffness, mass);
}

std::vector<double> exactEigenvalues(const Axis& x, const Axis& y, double lower, double upper) {
  std::vector<double> values;
  for (int i = 1; i <= x.nodes; ++i) {
    for (int j = 1; j <= y.nodes; ++j) {
      const double value = x.eigenvalue(i) + y.eigenvalue(j);
      if (lower <= value && value <= upper) values.push_back(value);
    }
  }
  std::sort(values.begin(), values.end());
  return values;
}

void computeModes(Teuchos::ParameterList& input, bool print) {
  const Teuchos::ParameterList& mesh = input.sublist("Mesh");
  const Axis x(mesh.get<double>("Width"), mesh.get<int>("Elements X"));
  const Axis y(mesh.get<double>("Height"), mesh.get<int>("Elements Y"));

  // The solver needs the pencil and the interval. It finds out by itself how many modes there are.
  const auto problem = assembleProblem(x, y);
  RFDDES::SolverManager<double, RFDDES::MultiVector, RFDDES::Operator> manager(problem, input.sublist("Solver"));
  if (manager.solve() != Anasazi::Converged) throw std::runtime_error(manager.getReport().reason);

  // The mode shapes are the columns of solution.Evecs, distributed like the rows of the matrices.
  const auto& solution = problem->getSolution();
  const std::vector<double> exact = exactEigenvalues(x, y, manager.getReport().lower, manager.getReport().upper);
  if (exact.size() != solution.Evals.size()) throw std::runtime_error("The number of modes is wrong.");
  if (print) std::printf("%20s %20s %10s\n", "eigenvalue", "closed form", "residual");
  for (int k = 0; k < solution.numVecs; ++k) {
    const double value = solution.Evals[k].realpart;
    if (print) std::printf("%20.12f %20.12f %10.1e\n", value, exact[k], manager.getResiduals()[k]);
    if (!(std::abs(value - exact[k]) <= 1e-9 * exact[k])) throw std::runtime_error("An eigenvalue is wrong.");
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const bool print = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    if (argc != 2) throw std::invalid_argument("Usage: membrane FILE.xml");
    computeModes(*Teuchos::getParametersFromXmlFile(argv[1]), print);
  } catch (const std::exception& error) {
    // RFDDES throws the same exception on every rank, so one can speak for all.
    if (print) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
