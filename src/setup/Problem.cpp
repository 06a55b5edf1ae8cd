#include "setup/Problem.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "setup/MassCheck.hpp"
#include "setup/NullSpace.hpp"
#include "setup/StiffnessCheck.hpp"
#include "support/Hash.hpp"
#include "tuning/Layout.hpp"

namespace RFDDES {
namespace {

std::size_t fingerprintOfMass(const RowPencil& input) {
  Fingerprint print;
  print.add(input.offsets);
  print.add(input.ghosts);
  print.add(input.matrices.mass.start);
  print.add(input.matrices.mass.index);
  print.add(input.matrices.mass.value);
  return print.value;
}

double bytesOf(const SparsePair& pair) {
  return (sizeof(int) + sizeof(double)) * static_cast<double>(pair.stiffness.entries() + pair.mass.entries());
}

}  // namespace

void Problem::load(RowPencil input, const Settings& settings, Monitor& monitor,
                   const std::optional<MemoryDemand>& demand) {
  const bool wasDefinite = pencil_ && pencil_->scales.massDefinite && !input_->form.buckling;
  const std::size_t print = fingerprintOfMass(input);
  const bool isSame = std::exchange(massPrint_, print) == print;
  const bool isDefinite = wasDefinite && !input.form.buckling &&
                          !input.comm.any(!isSame || input.scales.entryError > input_->scales.entryError);
  const double massFloor = isDefinite ? pencil_->scales.massFloor : 0;
  shifts_.reset();
  pencil_.reset();
  given_.reset();
  input_ = std::make_unique<RowPencil>(std::move(input));
  if (demand) demand_ = {*demand, settings};
  const bool reused = analyse(settings, monitor);
  input_->storedZeros = std::vector<Entry>();
  planMemory(monitor, true);
  if (isDefinite) {
    pencil_->scales.massDefinite = true;
    pencil_->scales.massFloor = massFloor;
  } else if (input_->form.buckling) {
    examineStiffness(monitor);
  } else {
    examineMass(monitor);
    if (!pencil_->scales.massDefinite) holdNullVectors(monitor);
    // What made M singular off the axes may be gone.
    if (given_ && pencil_->scales.massNoise > 0) examineMass(monitor);
  }
  if (given_) planMemory(monitor);  // That is another copy of the matrices.
  if (inputMatrices_) {
    input_->matrices = {};
    input_->hasMatrices = false;
    inputMatrices_.reset();
    returnFreePages();
  }
  shifts_->scales = pencil_->scales;
  openRequest(monitor);
  monitor.statistic("Reused Analysis", reused);
}

void Problem::reopen(const Settings& settings, Monitor& monitor, const MemoryDemand& demand) {
  demand_ = {demand, settings};
  planMemory(monitor);
  openRequest(monitor);
}

void Problem::planMemory(Monitor& monitor, bool mayDrop) {
  inputMatrices_.reset();
  if (!demand_) return;
  constexpr double worthDropping = 8 << 20;
  const double bytes = bytesOf(input_->matrices);
  const double most = input_->comm.max(bytes);
  if (mayDrop && pencil_->decomposition.parts() > 0 && (most > worthDropping || demand_->second.memoryLimit))
    inputMatrices_.emplace(store_, bytes);
  memory_ = MemoryPlan(*pencil_, *input_, demand_->first, demand_->second, monitor, inputMatrices_ ? most : 0);
}

void Problem::restoreInput() {
  if (!input_->hasMatrices) input_->matrices = matricesOf(*input_, pencil_->decomposition);
  input_->hasMatrices = true;
}

void Problem::openRequest(Monitor& monitor) {
  shifts_->counts.clear();
  shifts_->tally = {};
  monitor.statistic("Reused Analysis", true);
  for (const std::string& note : input_->notes) monitor.note(note);
  if (analysis_->tree.parts == 0)
    monitor.note("The graph has no small separator, so the whole pencil was factored by the Schur solver.");
}

bool Problem::analyse(const Settings& settings, Monitor& monitor) {
  const int parts = chooseSubdomains(*input_, settings);
  // The order of a pencil that is factored whole has room for any entries, but at any cost.
  const bool mayServe = analysis_ && analysis_->tree.parts == parts && analysis_->tree.serves(*input_);
  if (mayServe && decompose(analysis_, input_->scales, monitor)) return true;

  analysis_.reset();
  const std::optional<RowPencil> padded = input_->withStoredZeros();
  monitor.progress(text("Partitioning ", input_->size(), " unknowns into ", parts, " subdomains."));

  analysis_ =
      monitor.phase("RFDDES::Partition::separate", [&] { return analysisOf(padded ? *padded : *input_, parts); });
  if (!settings.subdomains && !separatesWell(*input_, analysis_->tree)) analysis_ = analysisOf(*input_, 0);
  if (padded) monitor.phase("RFDDES::Partition::analyse", [&] { Decomposition(*padded, analysis_); });
  decompose(analysis_, input_->scales, monitor);
  return false;
}

void Problem::examineMass(Monitor& monitor) {
  const Scales scales = phase("RFDDES::Input::checkMass", monitor, [&] { return checkMass(*input_, *pencil_); });
  pencil_->scales = scales;
}

void Problem::examineStiffness(Monitor& monitor) {
  const auto check = [&] {
    return phase("RFDDES::Input::checkMass", monitor, [&] { return checkStiffness(*pencil_, input_->form); });
  };
  std::optional<std::string> fault = check();
  // Rounding may leave a null vector some stiffness, or redundant constraints independent.
  constexpr double nearlyNull = 0.01;
  const Scales& scales = pencil_->scales;
  if (fault || scales.massGrowth * scales.entryError > nearlyNull || input_->form.hasSupports) holdNullVectors(monitor);
  if (given_) fault = check();
  if (fault) throw InputError(text("K is not positive definite: ", *fault, ".", stiffnessAdvice));
}

void Problem::holdNullVectors(Monitor& monitor) {
  for (double residual = 0;;) {
    const NullRows found = phase("RFDDES::Input::nullVectors", monitor, [&] { return rowsToHold(*input_, *pencil_); });
    const long long count = input_->comm.total(length(found.rows));
    if (count == 0) return;
    monitor.progress(text("Holding ", count, " common null vectors of A and M."));
    if (!given_) given_ = std::make_shared<GivenPencil>(GivenPencil{*input_});
    // Short numbers may be exact, so rounding excuses no more than it has shown, with a margin for the worst row.
    constexpr double worstOverAverage = 100;
    residual = std::max(residual, found.residual);
    given_->scales.entryError = std::min(input_->scales.entryError, worstOverAverage * residual);
    given_->nullRows.insert(given_->nullRows.end(), found.rows.begin(), found.rows.end());
    given_->reactionError = std::max(given_->reactionError, found.spread * input_->scales.heldRowError());
    input_->hold(found.rows);
    decompose(pencil_->decomposition.analysis, pencil_->scales, monitor);
  }
}

bool Problem::decompose(std::shared_ptr<Analysis> analysis, Scales scales, Monitor& monitor) {
  const Tally spent = shifts_ ? shifts_->tally : Tally();
  shifts_.reset();
  pencil_.reset();
  Decomposition split =
      monitor.phase("RFDDES::Partition::analyse", [&] { return Decomposition(*input_, std::move(analysis)); });
  if (!split.fits) return false;
  if (demand_) split.store = store_;
  pencil_ = std::make_unique<SplitPencil>(std::move(split), scales);
  pencil_->given = given_;
  shifts_ = std::make_unique<Shifts>(*pencil_, spent);
  return true;
}

}  // namespace RFDDES
