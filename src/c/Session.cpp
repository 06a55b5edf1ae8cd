#include "c/Session.hpp"

#include <utility>

#include "c/Libraries.hpp"
#include "io/Collective.hpp"
#include "io/write/ReportMembers.hpp"
#include "support/Compatibility.hpp"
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

void Session::setAuxiliary(int count, const double* vectors, int layout) {
  const Teuchos::RCP<const Matrix> a = matrices_[RFDDES_A].real;
  const int parts = layout == RFDDES_COMPLEX ? 2 : 1;
  const bool agree = comm_.max(parts * count) == comm_.min(parts * count);
  Teuchos::RCP<MultiVector> copied;
  runTogether(comm_.raw(), [&] {
    if (count < 0 || !agree || (layout != 0 && layout != RFDDES_COMPLEX)) {
      throw InputError(
          "Auxiliary vectors need the same count on all ranks, from 0 up, and the layout 0 or RFDDES_COMPLEX.");
    }
    if (count == 0) return;
    if (a.is_null()) throw InputError("Set A before the auxiliary vectors.");
    const std::ptrdiff_t rows = localSize(*a->getRowMap());
    if (rows > 0 && vectors == nullptr) throw InputError("The array of auxiliary vectors is null.");
    copied = Teuchos::rcp(new MultiVector(a->getRowMap(), static_cast<std::size_t>(parts) * count, false));
    for (int j = 0; j < parts * count; ++j) {
      const Teuchos::ArrayRCP<double> column = copied->getDataNonConst(j);
      for (int i = 0; i < rows; ++i) column[i] = vectors[parts * (j / parts * rows + i) + j % parts];
    }
  });
  auxiliary_ = copied;
  auxiliaryParts_ = parts;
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

void Session::run(const std::function<void(Solver&)>& work, const std::optional<std::array<double, 2>>& interval) {
  json_.clear();
  const TpetraParts& a = matrices_[RFDDES_A];
  const TpetraParts& m = matrices_[RFDDES_M];
  Teuchos::ParameterList parameters = parameters_;
  if (interval) parameters.set("Interval Lower", (*interval)[0]).set("Interval Upper", (*interval)[1]);
  answerParts_ = a.imaginary.is_null() && m.imaginary.is_null() ? 1 : 2;
  runTogether(comm_.raw(), [&] {
    if (a.real.is_null() || isRefused_[RFDDES_M]) {
      throw InputError(
          text(a.real.is_null() ? "A" : "M", " is not set, or was refused. Call rfddes_set_matrix() first."));
    }
    if (!auxiliary_.is_null() && auxiliaryParts_ != answerParts_) {
      throw InputError("The auxiliary vectors must be complex if the problem is, and only then.");
    }
    if (!solver_) solver_.emplace(a.real, m.real, Teuchos::ParameterList());
    solver_->setParameters(parameters);
  });
  Solver& solver = solver_.value();
  solver.setMatrices(a.real, m.real);
  solver.setImaginaryParts(a.imaginary, m.imaginary);
  solver.setAuxiliaryVectors(auxiliary_);
  solver.setProgressHandler(progress_);
  work(solver);
  json_ = reportJson(solver.report());
}

void Session::copyVectors(double* target) const {
  const Teuchos::RCP<MultiVector> vectors = solver_.value().eigenvectors();
  if (vectors.is_null()) throw InputError(R"(There are no vectors, since "Compute Vectors" is false.)");
  const std::ptrdiff_t rows = localSize(*vectors->getMap());
  if (rows > 0 && target == nullptr) throw InputError("The array for the vectors is null.");
  for (int j = 0; j < static_cast<int>(vectors->getNumVectors()); ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors->getData(j);
    for (int i = 0; i < rows; ++i) target[answerParts_ * (j / answerParts_ * rows + i) + j % answerParts_] = column[i];
  }
}

}  // namespace RFDDES
