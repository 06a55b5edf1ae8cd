#include "cli/MassSearch.hpp"

#include <algorithm>
#include <iomanip>

#include "io/Collective.hpp"
#include "io/write/TpetraVectors.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// A solve for so many costs little more than its factorisations.
constexpr long long firstCount = 24;

template <class T>
void addUp(std::vector<std::pair<std::string, T>>& sums, const std::vector<std::pair<std::string, T>>& terms) {
  for (const auto& term : terms) {
    const auto found = std::find_if(sums.begin(), sums.end(), [&](const auto& sum) { return sum.first == term.first; });
    found == sums.end() ? sums.push_back(term) : void(found->second += term.second);
  }
}

/// The parameters and the statistics stay those of the first solve, which has no auxiliary vectors.
void merge(Report& all, const Report& next) {
  all.converged = next.converged;
  all.reason = next.reason;
  all.certifiedCount = next.certifiedCount < 0 ? -1 : all.certifiedCount + next.certifiedCount;
  for (const auto list : {&Report::eigenvalues, &Report::residuals, &Report::errorEstimates})
    (all.*list).insert((all.*list).end(), (next.*list).begin(), (next.*list).end());
  all.orthogonality = std::max(all.orthogonality, next.orthogonality);
  all.iterations = std::max(all.iterations, next.iterations);
  addUp(all.phases, next.phases);
  addUp(all.flops, next.flops);
  for (const std::string& note : next.notes) {
    if (std::find(all.notes.begin(), all.notes.end(), note) == all.notes.end()) all.notes.push_back(note);
  }
}

void keepLowest(Report& report, int count) {
  for (auto* list : {&report.eigenvalues, &report.residuals, &report.errorEstimates})
    list->resize(std::min(length(*list), count));
  if (report.converged) report.certifiedCount = count;
  if (!report.eigenvalues.empty()) report.upper = report.eigenvalues.back();
}

}  // namespace

MassSearch::MassSearch(double share, const Model& model, ModeWriter& writer, MPI_Comm comm)
    : share_(share),
      model_(model),
      participation_(model.participation.value()),
      writer_(writer),
      comm_(comm),
      matrix_(model.a.real),
      rows_(Share{rankIn(comm), ranksIn(comm)}.rows(model.size).size()) {
  if (*std::max_element(participation_.masses().begin(), participation_.masses().begin() + 3) <= 0)
    throw InputError("--until-mass needs mass on some translation, and the rows with the directions 1 to 3 have none.");
}

bool MassSearch::isReached() const {
  // The shares of all modes add up to 1 only as exactly as the modes are orthogonal.
  constexpr double whole = 1 - 1e-8;
  if (taken_ == 0) return false;
  for (int axis = 0; axis < 3; ++axis) {
    if (participation_.masses()[axis] > 0 && participation_.runningShares().back()[axis] < std::min(share_, whole))
      return false;
  }
  return true;
}

void MassSearch::take(const std::vector<double>& values, const ModeWriter::Columns& columns) {
  for (int j = 0; j < length(values) && !isReached(); ++j) {
    writer_.append({columns[j]});
    // Across a thousandth, two solves give orthogonal modes. Among k modes, the mean gap is about 1 / k.
    constexpr int sparseModes = 1000;
    const double size = std::max(std::abs(values[j]), std::abs(last_));
    if (taken_ > 0 && values[j] - last_ > size / std::max(sparseModes, taken_)) {
      gap_ = (last_ + values[j]) / 2;
      tail_.clear();
      tailModes_ = 0;
    }
    runTogether(comm_, [&] { tail_.insert(tail_.end(), columns[j], columns[j] + rows_); });
    last_ = values[j];
    ++tailModes_;
    ++taken_;
  }
}

std::string MassSearch::describe(const Participation::Triple& shares) const {
  std::string list;
  for (int axis = 0; axis < 3; ++axis) {
    if (participation_.masses()[axis] <= 0) continue;
    // Rounded down, so that it can be asked for.
    list += text(list.empty() ? "" : ", ", std::floor(1e4 * shares[axis]) / 1e4, " along ", "xyz"[axis]);
  }
  return text("The share ", std::setprecision(10), share_, " of the mass cannot be reached. All modes together move ",
              list);
}

// s (M r)' (K + s M)^-1 M r adds up the effective masses, each times s / (lambda + s).
void MassSearch::refuseIfOutOfReach(Solver& solver) const {
  if (!model_.belowSupports) return;
  const double shift = *model_.belowSupports;
  const auto solutions =
      solver.solveShifted(-shift, *makeTpetraVectors(*matrix_, 3, false, participation_.loads().data()));
  constexpr double doubt = 1e-5;
  Participation::Triple shares{};
  bool isOutOfReach = false;
  withColumns(*solutions, [&](const ModeWriter::Columns& columns) {
    for (int axis = 0; axis < 3; ++axis) {
      if (participation_.masses()[axis] <= 0) continue;
      shares[axis] = shift * participation_.factorsOf(columns[axis])[axis] / participation_.masses()[axis];
      isOutOfReach |= shares[axis] + doubt < share_;
    }
  });
  if (isOutOfReach)
    throw InputError(describe(shares) + ". The rest lies on supports that are held by penalties or multipliers.");
}

const Report& MassSearch::solveNext(Solver& solver, long long count) {
  if (taken_ > 0) solver.setAuxiliaryVectors(makeTpetraVectors(*matrix_, tailModes_, false, tail_.data()));
  return gap_ ? solver.solveAbove(*gap_, count) : solver.solveSmallest(count);
}

Report MassSearch::run(Solver& solver) {
  solver.setParameters(Teuchos::ParameterList().set("Warm Start", false));
  refuseIfOutOfReach(solver);
  Report all;
  long long solves = 0;
  for (long long finite = model_.size; solves == 0 || (all.converged && !isReached() && taken_ < finite);) {
    const long long count = std::min(std::max<long long>(firstCount, taken_), finite - taken_);
    const int before = taken_;
    try {
      const Report& next = solveNext(solver, count);
      solves++ == 0 ? void(all = next) : merge(all, next);
    } catch (const InputError&) {
      // A singular M has fewer modes than rows. They are counted only now, since that takes factorisations.
      if (finite < model_.size || taken_ > before) throw;
      solver.setAuxiliaryVectors(Teuchos::null);
      finite = solver.countBelow({infinity})[0];
      if (finite == 0 || finite - taken_ >= count) throw;
    }
  }
  all.statistics.emplace_back("Solves", solves);
  all.statistics.emplace_back("Modes Computed", static_cast<long long>(all.eigenvalues.size()));
  keepLowest(all, taken_);
  for (int axis = 0; axis < 3; ++axis) {
    if (participation_.masses()[axis] <= 0)
      all.notes.push_back(text("No mass can move along ", "xyz"[axis], ", so no share is asked of that axis."));
  }
  if (all.converged && !isReached()) {
    all.converged = false;
    all.reason = describe(participation_.runningShares().back()) + ". The rest lies on rows that no finite mode moves.";
  }
  return all;
}

}  // namespace RFDDES
