// Chooses what to ask of a pencil, so that the errors of the reference cannot change the right answer.
#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "pencil/Window.hpp"
#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

/// How far from an eigenvalue a number must be to be surely on one side of it.
double doubtAround(const Draft& draft, double value) {
  // A light part of a graded model has a rounding level far above its eigenvalues.
  double relative = draft.hard.graded || draft.buckling ? 1e-8 : 1e-10;
  // It is the reciprocal of a load factor that rounding in G moves.
  if (draft.buckling) relative = std::max(relative, 1e-10 * std::abs(value));
  // Far beyond the ratios of the rows, such a mass blurs the count by the rounding of the export.
  const double blur = draft.roundedNullMass && std::abs(value) > 100 ? std::pow(10.0, 4 - draft.hard.digits) : 0;
  return std::max({relative, blur, 1e3 * draft.model.entryError}) * std::max(1.0, std::abs(value));
}

/// An endpoint with `count` eigenvalues below it, or a few more if a cluster is in the way. It is in a gap or on the
/// eigenvalue at `side` of the gap.
double endpoint(Draft& draft, int& count, int side) {
  const std::vector<double>& spectrum = draft.spectrum;
  Dice& dice = draft.dice;
  const int size = length(spectrum);
  const auto gapBelow = [&](int k) { return k == 0 || k == size ? infinity : spectrum[k] - spectrum[k - 1]; };
  const double narrowest = draft.hard.nearMisses || draft.hard.graded || draft.model.entryError > 0 ? 20 : 1e3;
  while (count < size && gapBelow(count) < narrowest * doubtAround(draft, spectrum[count])) ++count;
  const int inside = side > 0 ? count : count - 1;
  // The complement of vectors is known to rounding only, which moves the eigenvalues on it by as much.
  const bool exact = draft.model.entryError == 0 && draft.auxiliary.empty();
  if (inside >= 0 && inside < size && dice.chance(0.3) && exact) return spectrum[inside];
  if (draft.hard.nearMisses && draft.hard.dice.chance(0.7)) {
    const bool above = count == size || (count > 0 && draft.hard.dice.chance(0.5));
    const double value = spectrum[above ? count - 1 : count];
    const double distance = std::min(doubtAround(draft, value) * draft.hard.dice.decades(0, 7), gapBelow(count) / 2);
    return above ? value + distance : value - distance;
  }
  if (count > 0 && count < size) return spectrum[count] - gapBelow(count) * (0.05 + 0.9 * dice.uniform());
  const double distance = dice.chance(0.3) ? infinity : dice.decades(-2, 4);
  if (count == 0 && side > 0 && spectrum[0] >= 0 && dice.chance(0.5) && exact) return 0;
  const double last = count == 0 ? spectrum.front() : spectrum.back();
  const double away = std::max(distance, doubtAround(draft, last));
  const double value = count == 0 ? last - away : last + away;
  return std::isinf(value) && (count == 0) != (side > 0) ? std::copysign(1e6 + 2 * std::abs(last), value) : value;
}

void takeFirst(Draft& draft, const std::vector<double>& values, int count, const std::string& which) {
  draft.count = count;
  draft.expected.assign(values.begin(), values.begin() + count);
  std::sort(draft.expected.begin(), draft.expected.end());
  draft.parameters.set("Which", which);
  draft.say(count, " by ", which);
}

/// On an eigenvalue, near one, at zero, or beyond the spectrum. Returns false at a tie, which has two right answers.
bool drawByTarget(Draft& draft, int count) {
  Dice& dice = draft.kinds.dice;
  std::vector<double> values = draft.spectrum;
  const double chosen = values[dice.below(length(values))];
  const double offset =
      (dice.chance(0.5) ? 1 : -1) * dice.decades(-6, dice.chance(0.2) ? 25 : 1) * (0.01 + std::abs(chosen));
  const double target = dice.chance(0.1) ? 0 : dice.chance(0.3) ? chosen : chosen + offset;
  // Rounding spreads a cluster. If that is too large to be computed whole, its eigenvalues are tied.
  const auto isOnTarget = [target](double value) { return std::abs(value - target) < 1e-12; };
  if (draft.hard.digits > 0 && std::count_if(values.begin(), values.end(), isOnTarget) > count + mostSurplus(count))
    return false;
  std::sort(values.begin(), values.end(), [target](double a, double b) {
    return (a < target) == (b < target) ? (a < target ? a > b : a < b) : std::abs(a - target) < std::abs(b - target);
  });
  for (int k = 0; k < count; ++k) {
    for (int l = count; l < length(values); ++l) {
      const double doubt = 10 * (doubtAround(draft, values[k]) + doubtAround(draft, values[l]));
      const bool opposite = (values[k] < target) != (values[l] < target) && std::abs(values[k] - values[l]) > 1e-14;
      if (opposite && std::abs(values[l] - target) - std::abs(values[k] - target) < doubt) return false;
    }
  }
  takeFirst(draft, values, count, "SM");
  draft.parameters.set("Target", target);
  draft.say("target ", target);
  return true;
}

bool drawLowestLoads(Draft& draft, int count) {
  std::vector<double> positive;
  std::copy_if(draft.spectrum.begin(), draft.spectrum.end(), std::back_inserter(positive),
               [](double load) { return load > 0; });
  if (!positive.empty()) takeFirst(draft, positive, std::min(count, length(positive)), "SR");
  return !positive.empty();
}

/// A tie in magnitude has two right answers.
void drawByCount(Draft& draft, int count) {
  std::string which = std::array{"SR", "SM", "LR", "LM"}[draft.dice.below(4)];
  std::vector<double> values = byPreference(draft.spectrum, which);
  const double last = values[count - 1];
  const double doubt = std::max(1e-7, doubtAround(draft, last));
  const auto opposes = [&](double value) { return value * last < 0 && std::abs(value + last) < doubt; };
  const bool cutsTie = count < length(values) && std::abs(std::abs(values[count]) - std::abs(last)) < doubt;
  if (cutsTie && std::any_of(values.begin(), values.end(), opposes)) values = byPreference(values, which = "SR");
  takeFirst(draft, values, count, which);
}

}  // namespace

void drawRequest(Draft& draft) {
  const std::vector<double>& spectrum = draft.spectrum;
  Dice& dice = draft.dice;
  const int size = length(spectrum);
  if (size == 0) {
    draft.upper = infinity;
    draft.lower = -infinity;
    return;
  }
  if (draft.kinds.target && drawByTarget(draft, 1 + draft.kinds.dice.below(std::min(size, 60)))) return;
  if (draft.buckling && dice.chance(0.3) && drawLowestLoads(draft, 1 + dice.below(40))) return;
  int first = dice.chance(0.5) ? 0 : dice.below(size + 1);
  int last = std::min(size, first + (dice.chance(0.1) ? size : dice.below(std::min(size + 1, 70))));
  if (dice.chance(0.2) && !draft.buckling) return drawByCount(draft, 1 + dice.below(std::min(size, 60)));
  draft.lower = endpoint(draft, first, 1);
  last = std::max(first, last);
  draft.upper = endpoint(draft, last, -1);
  if (first == last) {
    const double under = spectrum[0] - 1 - doubtAround(draft, spectrum[0]);
    draft.lower = draft.upper = first > 0 && first < size ? (spectrum[first - 1] + spectrum[first]) / 2 : under;
  }
  draft.say("pairs ", first, " to ", last, " of ", size, " in [", draft.lower, ", ", draft.upper, "]");
  draft.expected.assign(spectrum.begin() + first, spectrum.begin() + last);
}

}  // namespace RFDDES::Test
