#include "spectrum/Problem.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "accuracy/Accuracy.hpp"
#include "counting/LoadPencil.hpp"
#include "setup/MassCheck.hpp"
#include "setup/NullSpace.hpp"
#include "spectrum/Planning.hpp"

namespace RFDDES {
namespace {

bool samePattern(const RowPencil& a, const RowPencil& b) {
  const auto same = [](const Graph& x, const Graph& y) { return x.start == y.start && x.index == y.index; };
  return a.offsets == b.offsets && a.ghosts == b.ghosts && same(a.matrices.stiffness, b.matrices.stiffness) &&
         same(a.matrices.mass, b.matrices.mass);
}

bool sameValues(const RowPencil& a, const RowPencil& b) {
  return a.form.buckling == b.form.buckling && a.form.complex == b.form.complex &&
         a.form.constraints == b.form.constraints && a.supports == b.supports && a.valueUnit == b.valueUnit &&
         a.matrices.stiffness.value == b.matrices.stiffness.value && a.matrices.mass.value == b.matrices.mass.value;
}

/// Collective.
std::optional<std::vector<std::array<int, 2>>> complexRowsOf(const RowPencil& input,
                                                             const Decomposition& decomposition) {
  if (!input.form.complex) return std::nullopt;
  const std::vector<int> numbers = inputNumbers(input, decomposition);
  const std::vector<int> order = orderBy(length(numbers), [&](int row) { return numbers[row]; });
  std::vector<std::array<int, 2>> pairs;
  for (int k = 1; k < length(order); k += 2) {
    if (numbers[order[k - 1]] / 2 == numbers[order[k]] / 2) pairs.push_back({order[k - 1], order[k]});
  }
  return input.comm.any(2 * length(pairs) < length(order)) ? std::nullopt : std::optional(pairs);
}

}  // namespace

void Problem::load(RowPencil input, const Settings& settings, Monitor& monitor) {
  const Comm comm = input.comm;
  const int parts = chooseSubdomains(input, settings);
  const RowPencil* last = given_ ? given_.get() : input_.get();
  const bool pattern = !comm.any(!pencil_ || parts != parts_ || !samePattern(input, *last));
  const bool values = pattern && !comm.any(!sameValues(input, *last));
  const bool analysed = values || (pattern && pencil_->decomposition.parts() == parts);
  monitor.statistic("Reused Analysis", analysed);
  for (const std::string& note : input.notes) monitor.note(note);
  if (values) input.hold(given_ ? given_->nullRows : std::vector<int>());
  input_ = std::make_unique<RowPencil>(std::move(input));
  parts_ = parts;
  if (!values) prepare(analysed ? pencil_->decomposition.analysis : nullptr, settings, monitor);
}

void Problem::prepare(std::shared_ptr<Analysis> analysis, const Settings& settings, Monitor& monitor) {
  memory_ = {};
  pencil_.reset();
  given_.reset();
  if (!analysis) {
    monitor.progress(text("Partitioning ", input_->size(), " unknowns into ", parts_, " subdomains."));
    analysis = monitor.phase("RFDDES::Partition::separate", [&] { return analysisOf(parts_); });
    if (!settings.subdomains && !separatesWell(*input_, analysis->tree)) {
      monitor.note("The graph has no small separator, so the whole pencil was factored by the Schur solver.");
      analysis = analysisOf(0);
    }
  }
  decompose(std::move(analysis), input_->scales, monitor);
  if (input_->form.buckling) return examineStiffness(monitor);
  examineMass(monitor);
  if (!pencil_->scales.massDefinite) holdNullVectors(monitor);
  // What made M singular off the axes may be gone.
  if (given_ && pencil_->scales.massNoise > 0) examineMass(monitor);
}

void Problem::examineMass(Monitor& monitor) {
  const Scales scales = withPivotingIfNeeded(
      monitor, [&] { return monitor.phase("RFDDES::Input::checkMass", [&] { return checkMass(*input_, *pencil_); }); });
  pencil_->scales = scales;
}

void Problem::examineStiffness(Monitor& monitor) {
  const auto check = [&] {
    return withPivotingIfNeeded(monitor, [&] {
      return monitor.phase("RFDDES::Input::checkMass", [&] { return checkStiffness(*pencil_, input_->form); });
    });
  };
  std::optional<std::string> fault = check();
  // Rounding may leave a null vector some stiffness, or redundant constraints independent.
  constexpr double nearlyNull = 0.01;
  const Scales& scales = pencil_->scales;
  if (fault || scales.massGrowth * scales.entryError > nearlyNull || pencil_->hasSupports) holdNullVectors(monitor);
  if (given_) fault = check();
  if (fault) throw InputError(text("K is not positive definite: ", *fault, ".", stiffnessAdvice));
}

void Problem::holdNullVectors(Monitor& monitor) {
  for (double residual = 0;;) {
    const NullRows found = withPivotingIfNeeded(monitor, [&] {
      return monitor.phase("RFDDES::Input::nullVectors", [&] { return rowsToHold(*input_, *pencil_); });
    });
    const long long count = input_->comm.total(length(found.rows));
    if (count == 0) return;
    monitor.progress(text("Holding ", count, " common null vectors of A and M."));
    if (!given_) given_ = std::make_shared<GivenPencil>(GivenPencil{*input_});
    // Short numbers may be exact, so rounding excuses no more than it has shown, with a margin for the worst row.
    constexpr double worstOverAverage = 100;
    residual = std::max(residual, found.residual);
    given_->scales.entryError = std::min(input_->scales.entryError, worstOverAverage * residual);
    given_->nullRows.insert(given_->nullRows.end(), found.rows.begin(), found.rows.end());
    given_->reactionError =
        std::max(given_->reactionError, found.spread * Accuracy::heldRowError(input_->scales.entryError));
    input_->hold(found.rows);
    decompose(pencil_->decomposition.analysis, pencil_->scales, monitor);
  }
}

std::shared_ptr<Analysis> Problem::analysisOf(int parts) const {
  auto analysis = std::make_shared<Analysis>();
  analysis->tree = separate(*input_, parts);
  return analysis;
}

void Problem::decompose(std::shared_ptr<Analysis> analysis, Scales scales, Monitor& monitor) {
  memory_.rfDdes.reset();
  pencil_.reset();
  pencil_ = monitor.phase("RFDDES::Partition::analyse", [&] {
    return std::make_unique<SplitPencil>(Decomposition(*input_, std::move(analysis)), scales);
  });
  pencil_->given = given_;
  pencil_->hasSupports = input_->form.hasSupports;
  pencil_->reciprocal = input_->form.buckling;
  pencil_->complexRows = complexRowsOf(*input_, pencil_->decomposition);
  pencil_->copies = input_->form.copies();
}

Problem::Memory& Problem::memory(const std::vector<double>& request) {
  if (memory_.request != request) memory_ = {request, std::nullopt, nullptr};
  return memory_;
}

}  // namespace RFDDES
