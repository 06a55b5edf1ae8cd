// SuperLU_DIST for complex matrices, called directly: Amesos2's own wrapper needs complex Tpetra.
#include "amesos2/ComplexLu.hpp"

#ifdef RFDDES_HAVE_SUPERLU_DIST

#include <superlu_zdefs.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/Failure.hpp"
#include "support/HostState.hpp"
#include "support/IndexRange.hpp"
#include "support/OneThread.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

class SuperLuDist : public ComplexLu {
 public:
  SuperLuDist(Comm comm, LuPattern pattern)
      : comm_(std::move(comm)),
        pattern_(std::move(pattern)),
        start_(pattern_.start.begin(), pattern_.start.end()),
        index_(pattern_.index.size()),
        values_(pattern_.index.size()) {
    int gridRows = static_cast<int>(std::sqrt(comm_.size()));
    while (comm_.size() % gridRows != 0) --gridRows;
    comm_.rollCall();
    superlu_gridinit(comm_.raw(), gridRows, comm_.size() / gridRows, &grid_);

    set_default_options_dist(&options_);
    options_.PrintStat = NO;
    options_.Equil = NO;  // The caller scales.
    // The imaginary part of a Schur complement at a pole is semidefinite, so only a constraint can have a zero pivot.
    // Replacing that costs half the digits, which is more than a first pass needs.
    options_.RowPerm = NOROWPERM;
    options_.ReplaceTinyPivot = YES;
    options_.IterRefine = NOREFINE;
    options_.DiagInv = NO;
    options_.SymPattern = YES;

    zCreate_CompRowLoc_Matrix_dist(&matrix_, pattern_.size, pattern_.size, length(index_), pattern_.rows(),
                                   pattern_.first, reinterpret_cast<doublecomplex*>(values_.data()), index_.data(),
                                   start_.data(), SLU_NR_loc, SLU_Z, SLU_GE);
    zScalePermstructInit(pattern_.size, pattern_.size, &permutations_);
    zLUstructInit(pattern_.size, &factors_);
  }

  SuperLuDist(const SuperLuDist&) = delete;
  SuperLuDist& operator=(const SuperLuDist&) = delete;

  ~SuperLuDist() override {
    forgetSolves();
    if (options_.Fact != DOFACT) zDestroy_LU(matrix_.ncol, &grid_, &factors_);
    zLUstructFree(&factors_);
    zScalePermstructFree(&permutations_);
    Destroy_SuperMatrix_Store_dist(&matrix_);
    superlu_gridexit(&grid_);
  }

  void factor(std::vector<Complex> values) override {
    // The library permutes the columns in place, and rearranges the entries for its solves.
    std::copy(pattern_.index.begin(), pattern_.index.end(), index_.begin());
    std::copy(values.begin(), values.end(), values_.begin());
    forgetSolves();
    if (options_.Fact == FACTORED) options_.Fact = SamePattern_SameRowPerm;
    run(nullptr, 0);
    options_.Fact = FACTORED;
  }

  void solve(Complex* rightHandSides, int count) override {
    // The plan of the messages holds for one number of right-hand sides.
    if (std::exchange(plannedCount_, count) != count) forgetSolves();
    run(rightHandSides, count);
  }

 private:
  void forgetSolves() {
    if (options_.SolveInitialized == YES) zSolveFinalize(&options_, &solves_);
  }

  void run(Complex* rightHandSides, int count) {
    std::vector<double> backwardErrors(count + 1);
    comm_.rollCall();
    const int status = static_cast<int>(comm_.max(std::abs(drive(rightHandSides, count, backwardErrors))));
    if (status == 0) return;
    const std::string where = text(" on a matrix of order ", matrix_.ncol, ": info = ", status, ".");
    if (status > matrix_.ncol) throw OutOfMemory("SuperLU_DIST ran out of memory" + where + " Use more nodes.");
    throw std::runtime_error("SuperLU_DIST failed" + where);
  }

  int drive(Complex* rightHandSides, int count, std::vector<double>& backwardErrors) {
    const HostStateGuard host;  // It orders by METIS.
    const OneThread superLu(openMpThreads);
    SuperLUStat_t statistics;
    PStatInit(&statistics);
    int status = 0;
    pzgssvx(&options_, &matrix_, &permutations_, reinterpret_cast<doublecomplex*>(rightHandSides), length(start_) - 1,
            count, &grid_, &factors_, &solves_, backwardErrors.data(), &statistics, &status);
    countFlops(statistics.ops[FACT]);
    PStatFree(&statistics);
    return status;
  }

  Comm comm_;
  LuPattern pattern_;
  std::vector<int_t> start_;
  std::vector<int_t> index_;
  std::vector<Complex> values_;
  gridinfo_t grid_{};
  superlu_dist_options_t options_{};
  SuperMatrix matrix_{};
  zScalePermstruct_t permutations_{};
  zLUstruct_t factors_{};
  zSOLVEstruct_t solves_{};
  int plannedCount_ = 0;
};

std::unique_ptr<ComplexLu> analyse(const std::string& /*name*/, const Comm& comm, LuPattern pattern) {
  // Every rank gathers the whole pattern to order it.
  checkIndexRange<int_t>(comm.total(pattern.entries()), "entries of a Schur complement", "SuperLU_DIST",
                         R"(Set "Schur Solver" to MUMPS.)");
  return std::make_unique<SuperLuDist>(comm, std::move(pattern));
}

}  // namespace

std::vector<LuLibrary> superLuLibraries() {
  return {{"SuperLU_DIST", analyse}};
}

}  // namespace RFDDES

#else

std::vector<RFDDES::LuLibrary> RFDDES::superLuLibraries() {
  return {};
}

#endif
