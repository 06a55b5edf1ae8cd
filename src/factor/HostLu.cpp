// The solvers that the host Trilinos has built into Amesos2, on complex Tpetra matrices.
#include <TpetraCore_config.h>

#include "factor/ComplexLu.hpp"

#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE

#include <Amesos2.hpp>

#include "support/Compatibility.hpp"
#include "support/HostState.hpp"

namespace RFDDES {
namespace {

class HostLu : public ComplexLu {
 public:
  HostLu(const std::string& name, Comm comm, const ComplexRows& rows)
      : comm_(std::move(comm)), map_(contiguousMap(teuchosComm(comm_), rows.rows())) {
    std::vector<std::size_t> lengths(rows.rows());
    for (int i = 0; i < rows.rows(); ++i) lengths[i] = rows[i].size();
    const auto matrix = Teuchos::rcp(new CrsMatrix(map_, Teuchos::arrayViewFromVector(std::as_const(lengths))));
    for (int i = 0; i < rows.rows(); ++i) {
      const std::vector<GlobalOrdinal> columns(rows[i].begin(), rows[i].end());
      matrix->insertGlobalValues(rows.first + i, length(columns), rows.value.data() + rows.start[i], columns.data());
    }
    matrix->fillComplete();
    solver_ = Amesos2::create<CrsMatrix, Vectors>(name, Teuchos::RCP<const CrsMatrix>(matrix));
    solver_->symbolicFactorization().numericFactorization();
  }

  void solve(Complex* rightHandSides, int count) override {
    const int rows = localSize(*map_);
    const Teuchos::ArrayView<Complex> entries(rightHandSides, static_cast<Teuchos::Ordinal>(rows) * count);
    const Vectors loads(map_, entries.getConst(), rows, count);
    Vectors solutions(map_, count);
    comm_.callLibrary([&] {
      const HostStateGuard host;
      solver_->solve(&solutions, &loads);
    });
    solutions.get1dCopy(entries, rows);
  }

 private:
  using CrsMatrix = Tpetra::CrsMatrix<Complex>;
  using Vectors = Tpetra::MultiVector<Complex>;

  Comm comm_;
  Teuchos::RCP<const Map> map_;
  Teuchos::RCP<Amesos2::Solver<CrsMatrix, Vectors>> solver_;
};

std::unique_ptr<ComplexLu> factor(const std::string& name, const Comm& comm, ComplexRows rows) {
  std::unique_ptr<ComplexLu> lu;
  comm.callLibrary([&] {
    const HostStateGuard host;
    lu = std::make_unique<HostLu>(name, comm, rows);
  });
  return lu;
}

}  // namespace

std::vector<LuLibrary> hostLibraries() {
  std::vector<LuLibrary> libraries;
  // Tacho, CHOLMOD and cuSOLVER are left out: they would take the matrix to be Hermitian.
  for (const char* name : {"KLU2", "Basker", "ShyLUBasker", "SuperLU", "SuperLU_MT", "UMFPACK", "PARDISO_MKL",
                           "CSS_MKL", "STRUMPACK", "LAPACK", "Amesos2_MUMPS", "Amesos2_SuperLU_DIST"}) {
    if (Amesos2::query(name)) libraries.push_back({name, factor});
  }
  return libraries;
}

}  // namespace RFDDES

#else

std::vector<RFDDES::LuLibrary> RFDDES::hostLibraries() {
  return {};
}

#endif
