// Solves through Anasazi's interfaces alone, on several kinds of row map, and checks what a caller is promised.
#include <RFDDES_SolverManager.hpp>
#include <RFDDES_SymmetricMumps.hpp>
#include <Tpetra_Core.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

namespace {

using RFDDES::MultiVector;
using RFDDES::Operator;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;
using Problem = Anasazi::Eigenproblem<double, MultiVector, Operator>;
using Traits = Anasazi::MultiVecTraits<double, MultiVector>;

// The grid is square, so that most eigenvalues are double.
constexpr int side = 48;

/// A five-point stencil with zero boundary values. All such matrices have the same eigenvectors.
struct Stencil {
  double centre;
  double neighbour;

  [[nodiscard]] double eigenvalue(int i, int j) const {
    const double angle = std::acos(-1.0) / (side + 1);
    return centre + 2 * neighbour * (std::cos(i * angle) + std::cos(j * angle));
  }
  [[nodiscard]] double norm() const { return std::abs(centre) + 4 * std::abs(neighbour); }
};

constexpr Stencil stiffness{4, -1};
constexpr Stencil mass{2, 0.25};
constexpr Stencil identity{1, 0};

/// Says which rank owns each grid point, and under which global index.
struct Layout {
  std::string name;
  std::function<int(int point)> owner;
  std::function<Index(int point)> index;
};

Teuchos::RCP<const Map> rowMap(const Layout& layout) {
  const auto comm = Tpetra::getDefaultComm();
  Teuchos::Array<Index> rows;
  for (int point = 0; point < side * side; ++point) {
    if (layout.owner(point) == comm->getRank()) rows.push_back(layout.index(point));
  }
  return Teuchos::rcp(new Map(side * side, rows(), 0, comm));
}

Teuchos::RCP<const CrsMatrix> assemble(const Stencil& stencil, const Layout& layout,
                                       const Teuchos::RCP<const Map>& map) {
  auto matrix = Teuchos::rcp(new CrsMatrix(map, 5));
  for (int point = 0; point < side * side; ++point) {
    if (layout.owner(point) != map->getComm()->getRank()) continue;
    const auto insert = [&](int other, double value) {
      const Index column = layout.index(other);
      matrix->insertGlobalValues(layout.index(point), 1, &value, &column);
    };
    insert(point, stencil.centre);
    if (point % side > 0) insert(point - 1, stencil.neighbour);
    if (point % side < side - 1) insert(point + 1, stencil.neighbour);
    if (point / side > 0) insert(point - side, stencil.neighbour);
    if (point / side < side - 1) insert(point + side, stencil.neighbour);
  }
  matrix->fillComplete();
  return matrix;
}

std::vector<double> spectrum(const Stencil& m) {
  std::vector<double> values;
  for (int i = 1; i <= side; ++i) {
    for (int j = 1; j <= side; ++j) values.push_back(stiffness.eigenvalue(i, j) / m.eigenvalue(i, j));
  }
  std::sort(values.begin(), values.end());
  return values;
}

/// Returns the first promise that the solver breaks, or nothing. `m` is the stencil of the problem's M.
std::string firstFault(const Teuchos::RCP<Problem>& problem, Teuchos::ParameterList& parameters, const Stencil& m,
                       const std::vector<double>& expected) {
  const std::unique_ptr<Anasazi::SolverManager<double, MultiVector, Operator>> manager =
      std::make_unique<RFDDES::SolverManager<double, MultiVector, Operator>>(problem, parameters);
  if (manager->solve() != Anasazi::Converged) return "not converged";

  const auto& solution = manager->getProblem().getSolution();
  const int count = static_cast<int>(expected.size());
  if (solution.numVecs != count) return std::to_string(solution.numVecs) + " eigenpairs, not " + std::to_string(count);
  const Operator& a = problem->getA().is_null() ? *problem->getOperator() : *problem->getA();
  const MultiVector& x = *solution.Evecs;
  if (!x.getMap()->isSameAs(*a.getDomainMap())) return "the vectors are not on the caller's map";

  MultiVector mx(x, Teuchos::Copy);
  if (!problem->getM().is_null()) problem->getM()->apply(x, mx);
  MultiVector residuals(x.getMap(), count);
  a.apply(x, residuals);
  Teuchos::SerialDenseMatrix<int, double> gram(count, count);
  Traits::MvTransMv(1.0, x, mx, gram);

  // Each comparison is negated, so that a NaN fails it.
  for (int k = 0; k < count; ++k) {
    const std::string pair = "eigenpair " + std::to_string(k);
    const double value = solution.Evals[k].realpart;
    if (!(std::abs(value - expected[k]) <= 1e-9 * expected[k])) return pair + " has the wrong value";
    const auto residual = residuals.getVectorNonConst(k);
    residual->update(-value, *mx.getVector(k), 1.0);
    const double scale = (stiffness.norm() + value * m.norm()) * x.getVector(k)->norm2();
    if (!(residual->norm2() <= 1e-8 * scale)) return pair + " has a large residual";
    for (int j = 0; j < count; ++j) {
      if (!(std::abs(gram(j, k) - (j == k ? 1 : 0)) <= 1e-9)) return pair + " is not M-orthonormal";
    }
  }
  return "";
}

std::string solveInterval(const Layout& layout) {
  const double lower = 0.02;
  const double upper = 0.1;
  const auto map = rowMap(layout);
  const auto problem = RFDDES::makeEigenproblem(assemble(stiffness, layout, map), assemble(mass, layout, map));
  Teuchos::ParameterList parameters;
  parameters.set("Interval Lower", lower).set("Interval Upper", upper).set("Method", "rf-ddes");
  const std::vector<double> all = spectrum(mass);
  return firstFault(problem, parameters, mass,
                    {std::lower_bound(all.begin(), all.end(), lower), std::upper_bound(all.begin(), all.end(), upper)});
}

// The problem is set up as for one of Anasazi's own solvers: an operator, an initial vector and NEV.
std::string solveSmallest(const Layout& layout) {
  const int count = 10;
  const auto map = rowMap(layout);
  const auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, MultiVector, Operator>(
      assemble(stiffness, layout, map), Teuchos::rcp(new MultiVector(map, 1))));
  problem->setHermitian(true);
  problem->setNEV(count);
  problem->setProblem();
  Teuchos::ParameterList parameters;
  const std::vector<double> all = spectrum(identity);
  return firstFault(problem, parameters, identity, {all.begin(), all.begin() + count});
}

/// The direct solver on its own, on the diagonal matrix of -2.5, -1.5, ...
std::string countByInertia() {
  const auto map = Teuchos::rcp(new Map(side, 0, Tpetra::getDefaultComm()));
  const auto matrix = Teuchos::rcp(new CrsMatrix(map, 1));
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
    const double value = static_cast<double>(row) - 2.5;
    matrix->insertGlobalValues(row, 1, &value, &row);
  }
  matrix->fillComplete();
  RFDDES::SymmetricMumps<> solver(matrix);
  solver.symbolicFactorization().numericFactorization();
  return solver.negativeEigenvalues() == 3 ? "" : "the inertia is wrong";
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const int rank = Tpetra::getDefaultComm()->getRank();
  const int ranks = Tpetra::getDefaultComm()->getSize();

  const auto inOrder = [](int point) { return Index{point}; };
  const auto descendingWithGaps = [](int point) { return Index{3} * (side * side - 1 - point); };
  const std::array<Layout, 3> layouts{{
      {"contiguous rows", [=](int point) { return point * ranks / (side * side); }, inOrder},
      {"non-contiguous rows", [=](int point) { return point % ranks; }, descendingWithGaps},
      {"all rows on the last rank", [=](int /*point*/) { return ranks - 1; }, inOrder},
  }};

  bool passed = true;
  const auto record = [&](const std::string& name, const std::string& fault) {
    if (rank == 0 || !fault.empty()) std::cout << name + ": " + (fault.empty() ? "ok" : fault) << std::endl;
    passed = passed && fault.empty();
  };
  for (const Layout& layout : layouts) {
    record("interval, " + layout.name, solveInterval(layout));
    record("smallest, " + layout.name, solveSmallest(layout));
  }
  record("SymmetricMumps", countByInertia());
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
