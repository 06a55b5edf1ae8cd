// An Anasazi application whose input file chooses the solver. It finds modes of a string with fixed ends, and checks
// each against the closed form.
//
//     mpirun -np 2 any_solver any_solver.xml
#include <RFDDES_Factory.hpp>
#include <Teuchos_XMLParameterListHelpers.hpp>
#include <Tpetra_Core.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace {

using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;
using Vectors = Tpetra::MultiVector<double>;
using Problem = Anasazi::BasicEigenproblem<double, Vectors, Tpetra::Operator<double>>;

Teuchos::RCP<Problem> assembleProblem(int size, int nev, int blockSize) {
  const auto map = Teuchos::rcp(new Map(size, 0, Tpetra::getDefaultComm()));
  const auto matrix = Teuchos::rcp(new Tpetra::CrsMatrix<double>(map, 3));
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
    for (Index column = std::max<Index>(row - 1, 0); column < std::min<Index>(row + 2, size); ++column) {
      const double value = row == column ? 2 : -1;
      matrix->insertGlobalValues(row, 1, &value, &column);
    }
  }
  matrix->fillComplete();
  const auto start = Teuchos::rcp(new Vectors(map, blockSize));
  start->randomize();
  auto problem = Teuchos::rcp(new Problem(matrix, start));
  problem->setHermitian(true);
  problem->setNEV(nev);
  if (!problem->setProblem()) throw std::runtime_error("The eigenproblem is incomplete.");
  return problem;
}

void computeModes(Teuchos::ParameterList& input, bool print) {
  const int size = input.get<int>("Unknowns");
  const Teuchos::ParameterList& parameters = input.sublist("Eigensolver");
  const int blockSize = parameters.isParameter("Block Size") ? parameters.get<int>("Block Size") : 1;
  const auto problem = assembleProblem(size, input.get<int>("NEV"), blockSize);

  // This is the only line that knows of RFDDES.
  const auto manager = RFDDES::Factory::create(problem, parameters);
  if (manager->solve() != Anasazi::Converged) throw std::runtime_error("The solver did not converge.");

  const double angle = std::acos(-1.0) / (size + 1);
  for (const auto& value : problem->getSolution().Evals) {
    const double mode = std::round(std::acos(1 - value.realpart / 2) / angle);
    if (print) std::printf("mode %3.0f  %.12f\n", mode, value.realpart);
    if (!(std::abs(value.realpart / (2 - 2 * std::cos(mode * angle)) - 1) < 1e-7)) {
      throw std::runtime_error("An eigenvalue is wrong.");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const bool print = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    if (argc != 2) throw std::invalid_argument("Usage: any_solver FILE.xml");
    computeModes(*Teuchos::getParametersFromXmlFile(argv[1]), print);
  } catch (const std::exception& error) {
    if (print) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
