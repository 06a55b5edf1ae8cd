#include "c/Session.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "c/Libraries.hpp"
#include "io/Collective.hpp"
#include "io/write/ReportMembers.hpp"
#include "support/Compatibility.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

MPI_Comm communicatorOf(std::optional<int> handle) {
  startLibraries();
  MPI_Comm comm = !handle ? MPI_COMM_SELF : *handle == RFDDES_WORLD ? MPI_COMM_WORLD : MPI_Comm_f2c(*handle);
  if (comm == MPI_COMM_NULL || comm == MPI_Comm{}) {
    throw InputError(
        text("The handle ", handle.value_or(0), " is not that of a communicator. In C, pass MPI_Comm_c2f(comm)."));
  }
  return comm;
}

bool isSameEverywhere(int number, const Comm& comm) {
  return comm.max(number) == comm.min(number);
}

void requireRoom(const MultiVector& vectors, const double* target) {
  if (vectors.getLocalLength() > 0 && target == nullptr) throw InputError("The array for the vectors is null.");
}

/// Frees the pages that lie wholly in an array which nobody will read again.
void giveBack(const double* spent, std::size_t count) {
  const auto page = static_cast<std::size_t>(::getpagesize());
  void* start = const_cast<double*>(spent);
  std::size_t bytes = count * sizeof(double);
  if (std::align(page, page, start, bytes) != nullptr) ::madvise(start, bytes - bytes % page, MADV_DONTNEED);
}

/// The reverse of makeTpetraVectors(). Vectors that `areSpent` lose their memory on the way.
void copyOut(const MultiVector& vectors, bool complex, double* target, bool areSpent = false) {
  const std::size_t parts = complex ? 2 : 1;
  const std::size_t rows = vectors.getLocalLength();
  for (std::size_t j = 0; j < vectors.getNumVectors(); ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors.getData(j);
    for (std::size_t i = 0; i < rows; ++i) target[parts * (j / parts * rows + i) + j % parts] = column[i];
    if (areSpent) giveBack(column.getRawPtr(), rows);
  }
}

}  // namespace

Session::Session(std::optional<int> comm) : comm_(communicatorOf(comm)) {}

void Session::setMatrix(int which, const Compressed& matrix) {
  runTogether(comm_.raw(), [&] {
    if (which != RFDDES_A && which != RFDDES_M)
      throw InputError(text("The matrix must be RFDDES_A or RFDDES_M, not ", which, "."));
  });
  // Whatever is refused must not leave an earlier matrix to be solved in its place.
  const TpetraParts earlier = std::exchange(matrices_[which], {});
  isRefused_[which] = true;
  if (!onEveryRank(comm_.raw(), which == RFDDES_M && matrix.size == 0)) {
    matrices_[which] = matrixOf(matrix, earlier, which == RFDDES_A ? "A" : "M", comm_.raw());
  }
  isRefused_[which] = false;
}

Session::Vectors Session::copied(int count, const double* vectors, int layout, const std::string& name) const {
  const Teuchos::RCP<const Matrix> a = matrices_[RFDDES_A].real;
  Vectors result{Teuchos::null, layout == RFDDES_COMPLEX};
  const bool agree = isSameEverywhere(count, comm_) && (count == 0 || isSameEverywhere(layout, comm_));
  runTogether(comm_.raw(), [&] {
    if (count < 0 || !agree || (layout != 0 && !result.complex)) {
      throw InputError("The " + name +
                       " need the same count on all ranks, from 0 up, and the layout 0 or RFDDES_COMPLEX.");
    }
    if (count == 0) return;
    if (a.is_null()) throw InputError("Set A before the " + name + ".");
    if (localSize(*a->getRowMap()) > 0 && vectors == nullptr) throw InputError("The array of " + name + " is null.");
    result.columns = makeTpetraVectors(*a, count, result.complex, vectors);
  });
  return result;
}

void Session::setAuxiliary(int count, const double* vectors, int layout) {
  auxiliary_ = copied(count, vectors, layout, "auxiliary vectors");
}

void Session::setStart(int count, const double* vectors, int layout) {
  start_ = copied(count, vectors, layout, "start vectors");
}

void Session::setRows(int count, const int* rows, int layout) {
  if (count < 0 || (layout != 0 && layout != RFDDES_FROM_ONE))
    throw InputError("The rows to keep need a count from 0 up, and the layout 0 or RFDDES_FROM_ONE.");
  if (count > 0 && rows == nullptr) throw InputError("The array of rows is null.");
  rows_.assign(rows, rows + count);
  firstRow_ = layout == RFDDES_FROM_ONE ? 1 : 0;
}

std::optional<std::vector<long long>> Session::keptRows() const {
  const bool agree = isSameEverywhere(length(rows_), comm_);
  std::optional<std::vector<long long>> kept;
  runTogether(comm_.raw(), [&] {
    if (!agree) throw InputError("The rows to keep must be the same on all ranks.");
    if (rows_.empty()) return;
    const auto last = static_cast<long long>(matrices_[RFDDES_A].real->getGlobalNumRows()) - 1 + firstRow_;
    kept = mapped(rows_, [&](long long row) {
      if (row < firstRow_ || row > last)
        throw InputError(
            text("The row ", row, " is to be kept, but is outside the range ", firstRow_, " to ", last, "."));
      return row - firstRow_;
    });
  });
  return kept;
}

void Session::releaseIfAsked() {
  if (!std::exchange(releasesMatrices_, false)) return;
  solver_.value().releaseMatricesOnceRead();
  // A released M must not turn into the identity.
  isRefused_[RFDDES_M] = !matrices_[RFDDES_M].real.is_null();
  matrices_ = {};
}

void Session::setParameters(const Teuchos::ParameterList& parameters) {
  Teuchos::ParameterList merged = parameters_;
  validateParameters(merged.setParameters(parameters));
  parameters_ = merged;
}

void Session::resetParameters() {
  // The solver keeps what it is not told anew, so each parameter stays in the list.
  const auto defaults = validParameters();
  for (auto item = defaults->begin(); item != defaults->end(); ++item) {
    if (const std::string& name = defaults->name(item); parameters_.isParameter(name))
      parameters_.setEntry(name, defaults->entry(item));
  }
}

void Session::setProgress(rfddes_progress progress, void* context) {
  progress_ = [progress, context](const std::string& line) {
    if (progress != nullptr && progress(line.c_str(), context) != 0) throw Stopped();
  };
}

bool Session::isComplex() const {
  return !matrices_[RFDDES_A].imaginary.is_null() || !matrices_[RFDDES_M].imaginary.is_null();
}

Solver& Session::prepare(const Interval& interval, const Vectors& auxiliary) {
  json_.clear();
  const TpetraParts& a = matrices_[RFDDES_A];
  const TpetraParts& m = matrices_[RFDDES_M];
  Teuchos::ParameterList parameters = parameters_;
  if (interval) parameters.set("Interval Lower", (*interval)[0]).set("Interval Upper", (*interval)[1]);
  isAnswerComplex_ = isComplex();
  runTogether(comm_.raw(), [&] {
    if (a.real.is_null() || isRefused_[RFDDES_M]) {
      throw InputError(text(a.real.is_null() ? "A" : "M",
                            " is not set, or was refused or released. Call rfddes_set_matrix() first."));
    }
    if (!auxiliary.columns.is_null() && auxiliary.complex != isComplex()) {
      throw InputError("The auxiliary vectors must be complex if the problem is, and only then.");
    }
    if (!solver_) solver_.emplace(a.real, m.real, Teuchos::ParameterList());
    solver_->setParameters(parameters);
  });
  Solver& solver = solver_.value();
  solver.setMatrices(a.real, m.real);
  solver.setImaginaryParts(a.imaginary, m.imaginary);
  solver.setAuxiliaryVectors(auxiliary.columns);
  solver.setProgressHandler(progress_);
  return solver;
}

void Session::solve(const std::function<void(Solver&)>& work, const Interval& interval) {
  Vectors start = std::exchange(start_, {});
  Solver& solver = prepare(interval, auxiliary_);
  // For a real pencil, the two parts of a complex vector are two vectors.
  runTogether(comm_.raw(), [&] {
    if (!start.columns.is_null() && !start.complex && isComplex()) start.columns = withImaginaryParts(*start.columns);
  });
  solver.setStart(std::exchange(start.columns, Teuchos::null));
  solver.setKeptRows(keptRows());
  releaseIfAsked();
  work(solver);
  json_ = reportJson(solver.report());
}

long long Session::count(double lower, double upper) {
  Solver& solver = prepare(std::array{lower, upper}, auxiliary_);
  releaseIfAsked();
  const long long counted = solver.count();
  json_ = reportJson(solver.report());
  return counted;
}

void Session::countBelow(int count, const double* shifts, int* counts) {
  const bool agree = isSameEverywhere(count, comm_);
  runTogether(comm_.raw(), [&] {
    if (count < 0 || !agree) throw InputError("The number of shifts must be the same on all ranks, from 0 up.");
    if (count > 0 && (shifts == nullptr || counts == nullptr))
      throw InputError("The array of shifts or of counts is null.");
  });
  const std::vector<long long> counted = prepare(std::nullopt, auxiliary_).countBelow({shifts, shifts + count});
  std::copy(counted.begin(), counted.end(), counts);
}

void Session::solveShifted(double shift, int count, const double* loads, double* solutions, int layout) {
  Solver& solver = prepare(std::nullopt, {});
  const Vectors given = copied(count, loads, layout, "loads");
  if (count == 0) return;
  runTogether(comm_.raw(), [&] {
    if (isComplex() && !given.complex) throw InputError("The problem is complex, so the loads must be too.");
    requireRoom(*given.columns, solutions);
  });
  copyOut(*solver.solveShifted(shift, *given.columns), given.complex, solutions);
}

Teuchos::RCP<MultiVector> Session::vectorsFor(const double* target) const {
  Teuchos::RCP<MultiVector> vectors = solver_.value().eigenvectors();
  if (vectors.is_null()) throw InputError(R"(There are no vectors, since "Compute Vectors" is false.)");
  requireRoom(*vectors, target);
  return vectors;
}

void Session::copyVectors(double* target) const {
  copyOut(*vectorsFor(target), isAnswerComplex_, target);
}

void Session::takeVectors(double* target) {
  const Teuchos::RCP<MultiVector> vectors = vectorsFor(target);
  json_.clear();
  solver_.reset();
  copyOut(*vectors, isAnswerComplex_, target, true);
}

}  // namespace RFDDES
