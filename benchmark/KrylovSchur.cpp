// The peer inside Trilinos: Anasazi's BlockKrylovSchur on (A - sigma M)^-1 M, factored by MUMPS through Amesos2.
//
//     krylov_schur SHIFT COUNT A [M]
//
// It cannot count, so it is told how many eigenvalues to find around the shift. It prints them and its time as JSON.
#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziTpetraAdapter.hpp>
#include <Tpetra_Core.hpp>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "RFDDES_SymmetricMumps.hpp"
#include "io/read/PencilFiles.hpp"
#include "io/read/TpetraBridge.hpp"
#include "support/Compatibility.hpp"

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Operator = Tpetra::Operator<double>;
using Vectors = Tpetra::MultiVector<double>;
using RFDDES::LocalRows;

/// The lower triangle of A - shift M. An M of size 0 is the identity.
Teuchos::RCP<const CrsMatrix> shiftedTriangle(const LocalRows& a, const LocalRows& m, double shift) {
  std::vector<RFDDES::StoredEntry> entries;
  const auto append = [&](const LocalRows& rows, double factor) {
    for (std::size_t i = 0; i + 1 < rows.starts.size(); ++i) {
      const int row = rows.range.begin + static_cast<int>(i);
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1] && rows.columns[k] <= row; ++k) {
        entries.push_back({row, rows.columns[k], factor * rows.values[k]});
      }
    }
  };
  append(a, 1);
  append(m, -shift);
  for (int row = a.range.begin; m.size == 0 && row < a.range.end; ++row) entries.push_back({row, row, -shift});
  return Teuchos::rcp_dynamic_cast<const CrsMatrix>(RFDDES::makeTpetraMatrix(
      RFDDES::compressRows({&entries}, {}, a.size, {}, a.range, "A - shift M"), MPI_COMM_WORLD));
}

class ShiftInvert : public Operator {
 public:
  ShiftInvert(const Teuchos::RCP<const CrsMatrix>& triangle, Teuchos::RCP<const Operator> mass)
      : map_(triangle->getDomainMap()), mass_(std::move(mass)), solver_(triangle) {
    const auto parameters = Teuchos::parameterList("Amesos2");
    parameters->sublist("SymmetricMumps").set("Stored Entries", "once").set("Check Singularity", false);
    solver_.setParameters(parameters);
    solver_.symbolicFactorization().numericFactorization();
  }

  [[nodiscard]] Teuchos::RCP<const RFDDES::Map> getDomainMap() const override { return map_; }
  [[nodiscard]] Teuchos::RCP<const RFDDES::Map> getRangeMap() const override { return map_; }

  void apply(const Vectors& x, Vectors& y, Teuchos::ETransp /*mode*/, double alpha, double beta) const override {
    const auto work = Teuchos::rcp(new Vectors(x, Teuchos::Copy));
    if (!mass_.is_null()) mass_->apply(x, *work);
    solver_.solve(work.get(), work.get());
    y.update(alpha, *work, beta);
  }

 private:
  Teuchos::RCP<const RFDDES::Map> map_;
  Teuchos::RCP<const Operator> mass_;
  RFDDES::SymmetricMumps<CrsMatrix, Vectors> solver_;
};

void run(double shift, int count, const LocalRows& a, const LocalRows& m) {
  const int blockSize = count < 50 ? 2 : 8;
  const auto triangle = shiftedTriangle(a, m, shift);
  Teuchos::RCP<const Operator> mass;
  if (m.size > 0) mass = RFDDES::makeTpetraMatrix(m, MPI_COMM_WORLD);

  const double start = MPI_Wtime();
  const auto initial = Teuchos::rcp(new Vectors(triangle->getDomainMap(), blockSize));
  initial->randomize();
  const auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Vectors, Operator>(
      Teuchos::rcp(new ShiftInvert(triangle, mass)), mass, initial));
  problem->setHermitian(true);
  problem->setNEV(count);
  problem->setProblem();
  Teuchos::ParameterList parameters;
  parameters.set("Which", "LM").set("Convergence Tolerance", 1e-8).set("Maximum Restarts", 200);
  parameters.set("Block Size", blockSize).set("Num Blocks", 2 * count / blockSize + 10);
  Anasazi::BlockKrylovSchurSolMgr<double, Vectors, Operator>(problem, parameters).solve();
  const double seconds = MPI_Wtime() - start;

  if (triangle->getComm()->getRank() > 0) return;
  std::printf(R"({"seconds": %g, "eigenvalues": [)", seconds);
  const char* separator = "";
  for (const auto& value : problem->getSolution().Evals) {
    std::printf("%s%.17g", std::exchange(separator, ", "), shift + 1 / value.realpart);
  }
  std::printf("]}\n");
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  try {
    if (argc != 4 && argc != 5) throw std::invalid_argument("Usage: krylov_schur SHIFT COUNT A [M]");
    run(std::stod(argv[1]), std::stoi(argv[2]), RFDDES::readMatrixFile(argv[3], MPI_COMM_WORLD),
        argc == 5 ? RFDDES::readMatrixFile(argv[4], MPI_COMM_WORLD) : LocalRows());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
