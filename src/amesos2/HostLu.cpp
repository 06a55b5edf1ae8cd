// The solvers that the host Trilinos has built into Amesos2, on complex Tpetra matrices.
#include <TpetraCore_config.h>

#include "amesos2/ComplexLu.hpp"

#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE

#include <Amesos2.hpp>

#include "support/Compatibility.hpp"
#include "support/HostState.hpp"

namespace RFDDES {
namespace {

class HostLu : public ComplexLu {
 public:
  HostLu(std::string name, Comm comm, LuPattern pattern)
      : name_(std::move(name)),
        comm_(std::move(comm)),
        pattern_(std::move(pattern)),
        map_(contiguousMap(teuchosComm(comm_), pattern_.rows())) {}

  void factor(std::vector<Complex> values) override {
    comm_.callLibrary([&] {
      const HostStateGuard host;
      const Teuchos::RCP<const CrsMatrix> matrix = matrixOf(values);
      if (!solver_.is_null()) solver_->setA(matrix, Amesos2::SYMBFACT);
      if (solver_.is_null()) solver_ = Amesos2::create<CrsMatrix, Vectors>(name_, matrix);
      solver_->numericFactorization();
    });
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

  [[nodiscard]] Teuchos::RCP<const CrsMatrix> matrixOf(const std::vector<Complex>& values) const {
    const std::vector<std::size_t> lengths =
        mapped(sequence(pattern_.rows()), [&](int i) { return pattern_[i].size(); });
    const auto matrix = Teuchos::rcp(new CrsMatrix(map_, Teuchos::arrayViewFromVector(lengths)));
    for (int i = 0; i < pattern_.rows(); ++i) {
      const std::vector<GlobalOrdinal> columns(pattern_[i].begin(), pattern_[i].end());
      matrix->insertGlobalValues(pattern_.first + i, length(columns), values.data() + pattern_.start[i],
                                 columns.data());
    }
    matrix->fillComplete();
    return matrix;
  }

  std::string name_;
  Comm comm_;
  LuPattern pattern_;
  Teuchos::RCP<const Map> map_;
  Teuchos::RCP<Amesos2::Solver<CrsMatrix, Vectors>> solver_;
};

std::unique_ptr<ComplexLu> analyse(const std::string& name, const Comm& comm, LuPattern pattern) {
  std::unique_ptr<ComplexLu> lu;
  comm.callLibrary([&] { lu = std::make_unique<HostLu>(name, comm, std::move(pattern)); });
  return lu;
}

}  // namespace

std::vector<LuLibrary> hostLibraries() {
  std::vector<LuLibrary> libraries;
  // Tacho, CHOLMOD and cuSOLVER are left out: they would take the matrix to be Hermitian. The wrapper of LAPACK
  // takes no complex matrix.
  for (const char* name : {"KLU2", "Basker", "ShyLUBasker", "SuperLU", "SuperLU_MT", "UMFPACK", "PARDISO_MKL",
                           "CSS_MKL", "STRUMPACK", "Amesos2_MUMPS", "Amesos2_SuperLU_DIST"}) {
    if (Amesos2::query(name)) libraries.push_back({name, analyse});
  }
  return libraries;
}

}  // namespace RFDDES

#else

std::vector<RFDDES::LuLibrary> RFDDES::hostLibraries() {
  return {};
}

#endif
