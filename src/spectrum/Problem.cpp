#include "spectrum/Problem.hpp"

#include <algorithm>

#include "spectrum/Planning.hpp"

namespace RFDDES {
namespace {

bool samePattern(const RowPencil& a, const RowPencil& b) {
  const auto same = [](const Graph& x, const Graph& y) { return x.start == y.start && x.index == y.index; };
  return a.offsets == b.offsets && a.ghosts == b.ghosts && same(a.matrices.stiffness, b.matrices.stiffness) &&
         same(a.matrices.mass, b.matrices.mass);
}

bool sameValues(const RowPencil& a, const RowPencil& b) {
  return a.valueUnit == b.valueUnit && a.matrices.stiffness.value == b.matrices.stiffness.value &&
         a.matrices.mass.value == b.matrices.mass.value;
}

}  // namespace

void Problem::load(RowPencil input, const Settings& settings, Monitor& monitor) {
  const Comm comm = input.comm;
  const int parts = chooseSubdomains(input, settings);
  const bool pattern = !comm.any(!pencil_ || parts != parts_ || !samePattern(input, *input_));
  const bool values = pattern && !comm.any(!sameValues(input, *input_));
  const bool analysed = values || (pattern && pencil_->decomposition.parts() == parts);
  monitor.statistic("Reused Analysis", analysed);
  input_ = std::make_unique<RowPencil>(std::move(input));
  parts_ = parts;
  if (values) return;

  std::shared_ptr<Analysis> analysis = analysed ? pencil_->decomposition.analysis : nullptr;
  memory_ = {};
  pencil_.reset();
  if (!analysis) {
    monitor.progress(text("Partitioning ", input_->size(), " unknowns into ", parts, " subdomains."));
    analysis = monitor.phase("RFDDES::Partition::separate", [&] { return analysisOf(parts); });
    if (!settings.subdomains && !separatesWell(*input_, analysis->separator)) {
      monitor.note("The graph has no small separator, so the whole pencil was factored by the Schur solver.");
      analysis = analysisOf(0);
    }
  }
  decompose(std::move(analysis), monitor);
}

std::shared_ptr<Analysis> Problem::analysisOf(int parts) const {
  auto analysis = std::make_shared<Analysis>();
  analysis->separator = separate(*input_, parts);
  return analysis;
}

void Problem::decompose(std::shared_ptr<Analysis> analysis, Monitor& monitor) {
  memory_.rfDdes.reset();
  pencil_.reset();
  auto pencil = monitor.phase("RFDDES::Partition::analyse", [&] {
    return std::make_unique<SplitPencil>(Decomposition(*input_, std::move(analysis)), input_->scales);
  });
  pencil->scales.massDefinite = monitor.phase("RFDDES::Input::checkMass", [&] { return pencil->checkMass(); });
  pencil_ = std::move(pencil);
}

Problem::Memory& Problem::memory(const std::vector<double>& request) {
  if (memory_.request != request) memory_ = {request, std::nullopt, nullptr};
  return memory_;
}

}  // namespace RFDDES
