// The buckling loads of a pinned steel column, by cubic beam elements. Euler's loads k^2 pi^2 E I / L^2 are the closed
// form, so the program checks itself.
//
//     mpirun -np 2 column
#include <RFDDES_SolverManager.hpp>
#include <Tpetra_Core.hpp>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;
using Element = std::array<std::array<double, 4>, 4>;

constexpr double height = 4;                 // m
constexpr double rigidity = 210e9 * 8.0e-6;  // E I in N m^2
constexpr double referenceLoad = 100e3;      // N, in compression. A load factor is a multiple of it.
constexpr Index elements = 100;
constexpr double spacing = height / elements;

// For the deflection and the slope times the spacing, at both ends.
constexpr Element bending{{{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}}};
constexpr Element shortening{{{36, 3, -36, 3}, {3, 4, -3, -1}, {-36, -3, 36, -3}, {3, -1, -3, 4}}};

/// The pins hold the first and the last deflection. Those unknowns get no row, so that K is positive definite.
Index rowOf(Index unknown) {
  if (unknown == 0 || unknown == 2 * elements) return -1;
  return unknown < 2 * elements ? unknown - 1 : unknown - 2;
}

Teuchos::RCP<CrsMatrix> assemble(const Teuchos::RCP<const Map>& map, const Element& element, double factor) {
  auto matrix = Teuchos::rcp(new CrsMatrix(map, 8));
  for (Index e = 0; e < elements; ++e) {
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) {
        const Index row = rowOf(2 * e + i);
        const Index column = rowOf(2 * e + j);
        const double value = factor * element[i][j];
        if (row >= 0 && column >= 0 && map->isNodeGlobalElement(row))
          matrix->insertGlobalValues(row, 1, &value, &column);
      }
    }
  }
  matrix->fillComplete();
  return matrix;
}

void computeLoads(bool print) {
  const auto map = Teuchos::rcp(new Map(2 * elements, 0, Tpetra::getDefaultComm()));
  // G is what the reference load takes from the stiffness, so it is positive in compression.
  const auto problem = RFDDES::makeEigenproblem(assemble(map, bending, rigidity / std::pow(spacing, 3)),
                                                assemble(map, shortening, referenceLoad / (30 * spacing)));
  problem->setNEV(5);
  Teuchos::ParameterList parameters;
  parameters.set("Problem Type", "buckling");
  RFDDES::SolverManager<double, RFDDES::MultiVector, RFDDES::Operator> manager(problem, parameters);
  if (manager.solve() != Anasazi::Converged) throw std::runtime_error(manager.getReport().reason);

  if (print) std::printf("%16s %16s\n", "load factor", "Euler's");
  for (int k = 1; k <= problem->getNEV(); ++k) {
    const double factor = problem->getSolution().Evals.at(k - 1).realpart;
    const double wave = k * std::acos(-1.0) / height;
    const double euler = wave * wave * rigidity / referenceLoad;
    if (print) std::printf("%16.8f %16.8f\n", factor, euler);
    // The elements are too stiff by this much.
    const double discretisation = std::pow(wave * spacing, 4) / 720;
    if (!(std::abs(factor / euler - 1 - discretisation) < 2e-8)) throw std::runtime_error("A load factor is wrong.");
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const bool print = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    computeLoads(print);
  } catch (const std::exception& error) {
    if (print) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
