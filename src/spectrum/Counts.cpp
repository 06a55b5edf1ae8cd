#include "spectrum/Counts.hpp"

#include <algorithm>

#include "spectrum/LoadFactors.hpp"
#include "spectrum/Notes.hpp"

namespace RFDDES {
namespace {

/// The least and the most eigenvalues that the moves of the ends have passed, and that lie beyond their leeway. Throws
/// UnstableDecomposition if pivoting may tell more.
Range outsiders(Counter& counter, const std::vector<MovedEnd>& moved, const Problem& problem) {
  Range range{0, 0};
  for (const MovedEnd& end : moved) {
    const std::optional<long long> outer = counter.countWithLeeway(end.endpoint, end.outward);
    if (end.isReachedBy(outer)) continue;
    if (!outer && problem.pencil().decomposition.parts() > 0) throw UnstableDecomposition();
    // Where elimination is too inaccurate for a leeway, the nearest counts on either side still bound the number.
    std::optional<long long> inner = counter.countWithLeeway(end.endpoint, -end.outward);
    if (!inner) inner = counter.countNear(end.endpoint, -end.outward * counter.stepOff(end.endpoint, 0)).below;
    range = {range[0] + std::abs(outer.value_or(end.below) - end.below), range[1] + std::abs(*inner - end.below)};
  }
  return range;
}

/// Runs `count` on the counter of the caller's eigenvalues, and gives the range in the caller's terms.
template <class Count>
Range counted(Problem& problem, Monitor& monitor, const Count& count) {
  const Form& form = problem.input().form;
  if (problem.input().scales.massNorm == 0) return {0, 0};
  const Range range = problem.counting(monitor, [&](Shifts& shifts) {
    LoadCounter loads(shifts, form);
    return form.buckling ? count(loads, &loads) : count(shifts, nullptr);
  });
  problem.shifts().release();
  return {std::max(0LL, range[0]) / form.copies(), (std::max(0LL, range[1]) + form.copies() - 1) / form.copies()};
}

}  // namespace

Range countInterval(Problem& problem, double lower, double upper, Monitor& monitor) {
  const RowPencil& input = problem.input();
  lower = input.inOurUnits(lower);
  upper = input.inOurUnits(upper);
  return counted(problem, monitor, [&](Counter& counter, LoadCounter* loads) -> Range {
    const CountedSubinterval found =
        loads != nullptr ? encloseLoads(*loads, lower, upper) : encloseInterval(problem.shifts(), lower, upper, false);
    problem.shifts().release();
    if (loads != nullptr) noteLastLoad(lastCountedLoad(*loads, found, lower, upper), input, monitor);
    const Range beyond = outsiders(counter, found.movedEnds, problem);
    return {found.count() - beyond[1], found.count() - beyond[0]};
  });
}

std::vector<Range> countBelow(Problem& problem, const std::vector<double>& shifts, Monitor& monitor) {
  const RowPencil& input = problem.input();
  return mapped(shifts, [&](double given) {
    const double shift = input.inOurUnits(given);
    return counted(problem, monitor, [&](Counter& counter, LoadCounter* loads) -> Range {
      const Inertia bottom = counter.scales.massDefinite ? Inertia() : endOfSpectrum(counter, -infinity).value();
      // The shift is the lower end of what is not counted.
      std::vector<MovedEnd> moved;
      const Inertia top = loads != nullptr && shift == 0 ? loads->origin() : countAtEnd(counter, shift, -1, moved);
      if (loads != nullptr) noteLastLoad(lastCountedLoad(*loads, {bottom, top}, -infinity, shift), input, monitor);
      const Range passed = outsiders(counter, moved, problem);
      return {top.below - bottom.below + passed[0], top.below - bottom.below + passed[1]};
    });
  });
}

}  // namespace RFDDES
