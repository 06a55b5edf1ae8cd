#include "RFDDES_SymmetricMumps.hpp"

#include <Amesos2_SolverCore_def.hpp>
#include <Teuchos_StandardParameterEntryValidators.hpp>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <variant>

#include "RFDDES_Errors.hpp"
#include "amesos2/Adapters.hpp"
#include "amesos2/Mumps.hpp"
#include "amesos2/Singularity.hpp"
#include "support/BlasWorkspace.hpp"
#include "support/IndexRange.hpp"
#include "support/Lists.hpp"
#include "symbolic/SchurOrder.hpp"

namespace RFDDES {
namespace {

constexpr const char* entriesName = "Stored Entries";
constexpr const char* workspaceName = "Workspace Percent";
constexpr const char* thresholdName = "Pivot Threshold";
constexpr const char* oneRankName = "Largest On One Rank";
constexpr const char* checkName = "Check Singularity";

/// Whether a value of "Stored Entries" means both triangles.
auto entriesValidator() {
  constexpr bool caseSensitive = false;
  return Teuchos::rcp(new Teuchos::StringToIntegralParameterEntryValidator<bool>(
      Teuchos::tuple<std::string>("all", "once"), Teuchos::tuple(true, false), entriesName, caseSensitive));
}

}  // namespace

template <class Matrix, class Vector>
struct SymmetricMumps<Matrix, Vector>::State {
  Comm comm;
  Teuchos::RCP<const MatrixAdapter> imaginary;
  std::optional<std::vector<int>> givenOrder;
  bool bothTriangles = true;
  int workspacePercent = usualWorkspacePercent;
  double pivotThreshold = usualPivotThreshold;
  int oneRankLimit = largestOnOneRank;
  bool checksSingularity = true;

  /// This rank's entries of one triangle, while a phase needs them.
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> realValues;
  std::vector<Complex> complexValues;

  std::vector<int> order;  ///< On rank 0, unless the matrix is one front.
  bool oneFront = false;
  bool onOneRank = false;
  Teuchos::RCP<const Map> map;  ///< Where MUMPS takes the right-hand sides.
  std::variant<std::monostate, Mumps<double>, Mumps<Complex>> mumps;
  bool complex = false;
  bool factored = false;
  int negatives = 0;

  void load(const MatrixAdapter& real) {
    const AdaptedRows matrix = readRows(comm, real, imaginary.get());
    const int first = comm.offsets(matrix.rows())[comm.rank()];
    forgetEntries();
    for (int i = 0; i < matrix.rows(); ++i) {
      for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
        if (bothTriangles && matrix.index[k] < first + i) continue;
        rows.push_back(first + i);
        columns.push_back(matrix.index[k]);
        if (imaginary.is_null()) realValues.push_back(matrix.real[k]);
        if (!imaginary.is_null()) complexValues.emplace_back(matrix.real[k], matrix.imaginary[k]);
      }
    }
  }

  void forgetEntries() {
    rows = std::vector<int>();
    columns = std::vector<int>();
    realValues = std::vector<double>();
    complexValues = std::vector<Complex>();
  }

  /// Collective. If rank 0 factors alone, moves the entries there, in the order of the ranks.
  template <class T>
  [[nodiscard]] std::vector<T> placed(std::vector<T> entries) const {
    return onOneRank ? joined(comm.gather(std::move(entries))) : entries;
  }

  /// The ranks that take part in MUMPS.
  [[nodiscard]] Comm working() const { return onOneRank ? Comm() : comm; }

  /// Runs the action on the instance of MUMPS, on the ranks that take part in it.
  template <class Action>
  void withMumps(const Action& action) {
    if (auto* instance = std::get_if<Mumps<double>>(&mumps)) action(*instance);
    if (auto* instance = std::get_if<Mumps<Complex>>(&mumps)) action(*instance);
  }

  void findOrder(int size) {
    oneFront = isNearlyFull(comm, size, rows.size());
    if (oneFront) return;
    if (!comm.any(comm.rank() == 0 && givenOrder)) {
      order = schurOrder(comm, size, rows, columns).order;
    } else if (comm.rank() == 0) {
      order = givenOrder.value();
      std::vector<int> sorted = order;
      std::sort(sorted.begin(), sorted.end());
      if (sorted != sequence(size)) throw InputError(text("The ordering does not list each of ", size, " rows once."));
    }
  }

  void analyse(const Teuchos::RCP<const Map>& rowMap) {
    const auto size = static_cast<int>(rowMap->getGlobalNumElements());
    complex = !imaginary.is_null();
    factored = false;
    // On several ranks MUMPS sums in the order in which messages arrive, but for a front that ScaLAPACK factors.
    onOneRank = comm.size() > 1 && size <= oneRankLimit && !goesToScalapack(oneFront, complex, size);
    map = rowMap;
    if (onOneRank) {
      const std::vector<GlobalOrdinal> indices =
          placed(mapped(sequence(localSize(*rowMap)), [&](int i) { return rowMap->getGlobalElement(i); }));
      comm.callLibrary([&] {
        map = Teuchos::rcp(
            new Map(size, Teuchos::arrayViewFromVector(indices), rowMap->getIndexBase(), rowMap->getComm()));
      });
    }
    mumps.template emplace<std::monostate>();
    if (!onOneRank || comm.rank() == 0) {
      reserveBlasWorkspace(1);
      if (complex) mumps.template emplace<Mumps<Complex>>(working(), workspacePercent);
      if (!complex) mumps.template emplace<Mumps<double>>(working(), workspacePercent);
    }
    std::vector<int> allRows = placed(rows);
    std::vector<int> allColumns = placed(columns);
    withMumps([&](auto& instance) {
      instance.analyse(size, std::move(allRows), std::move(allColumns), oneFront ? nullptr : &order);
    });
  }

  /// Returns false if the matrix is singular.
  template <class T>
  bool factorOn(Mumps<T>& instance, std::vector<T> values) {
    if (!checksSingularity) {
      forgetEntries();
      return instance.factor(std::move(values), pivotThreshold);
    }
    return instance.factor(values, pivotThreshold) &&
           !isSingularToRounding(working(), localSize(*map), std::move(rows), std::move(columns), values,
                                 [&](const View& vectors) { instance.solve(vectors); });
  }

  /// Returns the entries of the factor.
  template <class T>
  double factor(std::vector<T> values) {
    if (comm.any(!allFinite(values.data(), values.size()))) {
      throw InputError("The matrix has an entry that is not finite.");
    }
    auto* instance = std::get_if<Mumps<T>>(&mumps);
    values = placed(std::move(values));
    rows = placed(std::move(rows));
    columns = placed(std::move(columns));
    if (comm.any(complex != isComplex<T> || (instance != nullptr && !instance->hasPattern(rows, columns)))) {
      throw InputError(
          "The matrix is not of the kind and graph that were analysed. Call setA() without a phase to keep.");
    }
    const bool regular = instance == nullptr || factorOn(*instance, std::move(values));
    forgetEntries();
    factored = !comm.any(!regular);
    negatives = static_cast<int>(comm.max(instance != nullptr ? instance->negatives() : 0));
    return comm.max(instance != nullptr ? instance->factorEntries() : 0);
  }
};

template <class Matrix, class Vector>
SymmetricMumps<Matrix, Vector>::SymmetricMumps(const Teuchos::RCP<const Matrix>& a, const Teuchos::RCP<Vector>& x,
                                               const Teuchos::RCP<const Vector>& b)
    : Core(a, x, b), state_(std::make_unique<State>()) {
  state_->comm = ranksOf(*this->getComm());
}

template <class Matrix, class Vector>
SymmetricMumps<Matrix, Vector>::~SymmetricMumps() = default;

template <class Matrix, class Vector>
void SymmetricMumps<Matrix, Vector>::setImaginaryPart(const Teuchos::RCP<const Matrix>& imaginary) {
  state_->imaginary = imaginary.is_null() ? Teuchos::null : Amesos2::createConstMatrixAdapter<Matrix>(imaginary);
}

template <class Matrix, class Vector>
void SymmetricMumps<Matrix, Vector>::setOrdering(const std::vector<int>& order) {
  state_->givenOrder = order;
}

template <class Matrix, class Vector>
int SymmetricMumps<Matrix, Vector>::negativeEigenvalues() const {
  if (!state_->factored || !this->status_.numericFactorizationDone() || state_->complex) {
    throw std::logic_error("The inertia is known only after numericFactorization() of a real matrix.");
  }
  return state_->negatives;
}

template <class Matrix, class Vector>
bool SymmetricMumps<Matrix, Vector>::matrixShapeOK_impl() const {
  return this->globalNumRows_ == this->globalNumCols_ && this->globalNumRows_ > 0;
}

template <class Matrix, class Vector>
bool SymmetricMumps<Matrix, Vector>::loadA_impl(Amesos2::EPhase /*phase*/) {
  const Teuchos::TimeMonitor timer(this->timers_.mtxConvTime_);
  if (!matrixShapeOK_impl()) throw InputError("The matrix is not square.");
  checkIndexRange<int>(this->globalNumRows_, "rows", "MUMPS", "Use another solver.");
  state_->comm.together([&] { state_->load(*this->matrixA_); });
  return true;
}

template <class Matrix, class Vector>
int SymmetricMumps<Matrix, Vector>::preOrdering_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.preOrderTime_);
  state_->comm.together([&] { state_->findOrder(static_cast<int>(this->globalNumRows_)); });
  return 0;
}

template <class Matrix, class Vector>
int SymmetricMumps<Matrix, Vector>::symbolicFactorization_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.symFactTime_);
  state_->comm.together([&] { state_->analyse(this->matrixA_->getRowMap()); });
  return 0;
}

template <class Matrix, class Vector>
int SymmetricMumps<Matrix, Vector>::numericFactorization_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.numFactTime_);
  State& state = *state_;
  state.factored = false;
  double entries = 0;
  state.comm.together([&] {
    entries = state.imaginary.is_null() ? state.factor(std::move(state.realValues))
                                        : state.factor(std::move(state.complexValues));
  });
  if (!state.factored) throw SingularMatrixError("The matrix is singular, at least to the rounding of its entries.");
  this->setNnzLU(static_cast<std::size_t>(entries));
  return 0;
}

template <class Matrix, class Vector>
int SymmetricMumps<Matrix, Vector>::solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& x,
                                               const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& b) const {
  State& state = *state_;
  if (!state.factored) throw std::logic_error("The last numericFactorization() failed, so there is no factor.");
  state.comm.together([&] {
    solveOnMap(state.comm, *state.map, *x, *b, state.complex, this->timers_,
               [&](const View& vectors) { state.withMumps([&](auto& instance) { instance.solve(vectors); }); });
  });
  return 0;
}

template <class Matrix, class Vector>
void SymmetricMumps<Matrix, Vector>::setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& parameters) {
  State& state = *state_;
  if (parameters->isParameter(entriesName)) {
    state.bothTriangles = entriesValidator()->getIntegralValue(parameters->get<std::string>(entriesName));
  }
  if (parameters->isParameter(workspaceName)) state.workspacePercent = parameters->get<int>(workspaceName);
  if (parameters->isParameter(thresholdName)) state.pivotThreshold = parameters->get<double>(thresholdName);
  if (parameters->isParameter(oneRankName)) state.oneRankLimit = parameters->get<int>(oneRankName);
  if (parameters->isParameter(checkName)) state.checksSingularity = parameters->get<bool>(checkName);
}

template <class Matrix, class Vector>
Teuchos::RCP<const Teuchos::ParameterList> SymmetricMumps<Matrix, Vector>::getValidParameters_impl() const {
  const auto upTo = [](int most) { return Teuchos::rcp(new Teuchos::EnhancedNumberValidator<int>(0, most)); };
  const auto list = Teuchos::parameterList();
  list->set(entriesName, "all", "all: both triangles. once: each entry off the diagonal in either triangle only.",
            entriesValidator());
  list->set(workspaceName, usualWorkspacePercent,
            "The room for delayed pivots at the first attempt, beyond MUMPS's estimate. It grows as needed.",
            upTo(mostWorkspacePercent));
  list->set(thresholdName, usualPivotThreshold,
            "The least size of a pivot, relative to the largest entry in its column.",
            Teuchos::rcp(new Teuchos::EnhancedNumberValidator<double>(0, strictPivotThreshold)));
  list->set(oneRankName, largestOnOneRank, "Up to this order rank 0 factors alone, which makes results repeat.",
            upTo(std::numeric_limits<int>::max()));
  list->set(checkName, true, "Whether to refuse a matrix that is singular to rounding. It costs three solves.");
  return list;
}

}  // namespace RFDDES

template class Amesos2::SolverCore<RFDDES::SymmetricMumps, RFDDES::RealMatrix, RFDDES::RealVectors>;
template class RFDDES::SymmetricMumps<>;
