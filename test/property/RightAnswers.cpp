// Where rounding or a tie leaves more than one right answer, finds them all.
#include <algorithm>
#include <cmath>

#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

int countUnder(const std::vector<double>& ascending, double value) {
  return static_cast<int>(std::lower_bound(ascending.begin(), ascending.end(), value) - ascending.begin());
}

/// An eigenvalue in the closed interval must be returned, as far as the reference can tell. One just outside may be.
Runs inInterval(const Draft& draft, const std::vector<double>& values) {
  const double outward = draft.edges.closeEnds ? 1 : 0;
  const double inward = draft.hasExactSpectrum() ? 0 : outward;
  Runs runs{values};
  for (const double value : values) {
    const double doubt = doubtAround(draft, value);
    runs.firsts[0] += value + outward * doubt < draft.lower ? 1 : 0;
    runs.firsts[1] += value - inward * doubt < draft.lower ? 1 : 0;
    runs.lasts[0] += value + inward * doubt <= draft.upper ? 1 : 0;
    runs.lasts[1] += value - outward * doubt <= draft.upper ? 1 : 0;
  }
  // Both ends may be in doubt about the same eigenvalues.
  runs.lasts[0] = std::max(runs.lasts[0], runs.firsts[0]);
  return runs;
}

/// A run of `count` moves up from place k if the middle of the values k and k + count is below the target.
Runs nearest(const Draft& draft, const std::vector<double>& values, int count, double target, double tolerance) {
  // The tolerance and ten rounding levels. The reference is far better than its doubt, unless the model is hard.
  const bool isEasy = !draft.hard.graded && !draft.buckling && draft.link == 0 && draft.model.entryError == 0;
  const auto doubtOf = [&](double value) {
    return tolerance / 10 * std::abs(value) + doubtAround(draft, value) * (isEasy ? 0.005 : 1);
  };
  Runs runs{values};
  for (int k = 0; count > 0 && k + count < length(values); ++k) {
    const double middle = (values[k] + values[k + count]) / 2;
    const double doubt = (doubtOf(values[k]) + doubtOf(values[k + count])) / 2;
    const bool sameSide = values[k + count] < target || values[k] > target;
    if (middle + (sameSide ? 0 : doubt) < target && runs.firsts[0] == k) runs.firsts[0] = k + 1;
    if (middle - (sameSide ? 0 : doubt) <= target) runs.firsts[1] = k + 1;
  }
  runs.lasts = {runs.firsts[0] + count, runs.firsts[1] + count};
  return runs;
}

/// An eigenvalue within rounding of the shift may be left out. One behind it must be, if the reference can tell.
Runs onOneSide(const Draft& draft, const std::vector<double>& values) {
  const int side = draft.side;
  std::array<int, 2> behind{};
  for (const double value : values) {
    const double doubt = doubtAround(draft, value);
    behind[0] += side * (value - draft.target) + (draft.hasExactSpectrum() ? 0 : doubt) <= 0 ? 1 : 0;
    behind[1] += side * (value - draft.target) <= doubt ? 1 : 0;
  }
  const int last = length(values) - draft.count;
  const std::array firsts = side > 0 ? behind : std::array{last - behind[1], last - behind[0]};
  return {values, firsts, {firsts[0] + draft.count, firsts[1] + draft.count}};
}

Runs answersAmong(const Draft& draft, const std::vector<double>& values, double tolerance) {
  const int count = draft.count;
  const int size = length(values);
  if (count == 0) return inInterval(draft, values);
  if (draft.side != 0) return onOneSide(draft, values);
  if (draft.which == "SM") return nearest(draft, values, count, draft.target, tolerance);
  if (draft.which == "LM") {
    Runs runs = nearest(draft, values, size - count, 0, tolerance);
    runs.allButRun = true;
    return runs;
  }
  const int first = draft.which == "LR" ? size - count : draft.buckling ? countUnder(values, 0) : 0;
  return {values, {first, first}, {first + count, first + count}};
}

}  // namespace

std::vector<Runs> rightAnswers(const Draft& draft, double tolerance) {
  const std::vector<double>& all = draft.spectrum;
  std::vector<Runs> answers;
  // On each side, the load factors may end anywhere beyond the last sure one.
  for (int begin = 0; begin <= countUnder(all, -draft.lastSureLoad); ++begin) {
    for (int end = length(all); end >= countUnder(all, draft.lastSureLoad); --end) {
      Runs& runs = answers.emplace_back(answersAmong(draft, {all.begin() + begin, all.begin() + end}, tolerance));
      runs.endsEarly = end - begin < length(all);
      for (double& value : runs.values) value *= draft.valueUnit;
    }
  }
  return answers;
}

std::vector<std::vector<double>> Runs::ofSize(int size) const {
  std::vector<std::vector<double>> sets;
  for (int first = std::max(0, firsts[0]); first <= firsts[1]; ++first) {
    const int last = first + (allButRun ? length(values) - size : size);
    if (last < lasts[0] || last > lasts[1] || last > length(values)) continue;
    std::vector<double> set = allButRun ? values : std::vector(values.begin() + first, values.begin() + last);
    if (allButRun) set.erase(set.begin() + first, set.begin() + last);
    if (sets.empty() || set != sets.back()) sets.push_back(std::move(set));
  }
  return sets;
}

}  // namespace RFDDES::Test
