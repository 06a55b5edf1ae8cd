// Chooses what to ask of a pencil.
#include <algorithm>
#include <array>
#include <cmath>

#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

/// An endpoint with `count` eigenvalues below it, or a few more if a cluster is in the way. It is in a gap or on the
/// eigenvalue at `side` of the gap.
double endpoint(Draft& draft, int& count, int side) {
  const std::vector<double>& spectrum = draft.spectrum;
  Dice& dice = draft.dice;
  const int size = length(spectrum);
  const auto gapBelow = [&](int k) { return k == 0 || k == size ? infinity : spectrum[k] - spectrum[k - 1]; };
  if (draft.edges.closeEnds) {
    Dice& own = draft.edges.dice;
    const double value = spectrum[std::min(count, size - 1)];
    return value + (own.below(3) - 1) * doubtAround(draft, value) * own.decades(-7, 1);
  }
  const bool blurred = draft.hard.graded || draft.model.entryError > 0 || draft.link > 0;
  const double narrowest = draft.hard.nearMisses || blurred ? 20 : 1e3;
  while (count < size && gapBelow(count) < narrowest * doubtAround(draft, spectrum[count])) ++count;
  const int inside = side > 0 ? count : count - 1;
  const bool exact = draft.hasExactSpectrum();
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

void askFor(Draft& draft, int count, const std::string& which) {
  draft.count = count;
  draft.which = which;
  draft.say(count, " by ", which);
}

/// On an eigenvalue, near one, at zero, halfway between two, or beyond the spectrum.
void drawByTarget(Draft& draft, int count) {
  Dice& dice = draft.kinds.dice;
  const std::vector<double>& values = draft.spectrum;
  const int place = dice.below(length(values));
  const double chosen = values[place];
  const double offset =
      (dice.chance(0.5) ? 1 : -1) * dice.decades(-6, dice.chance(0.2) ? 25 : 1) * (0.01 + std::abs(chosen));
  draft.target = dice.chance(0.1) ? 0 : dice.chance(0.3) ? chosen : chosen + offset;
  Dice& own = draft.edges.dice;
  if (draft.edges.any && own.chance(draft.edges.bands ? 0.7 : 0.2)) {
    const double other = values[std::min(place + count, length(values) - 1)];
    const double tie = draft.edges.bands && own.chance(0.7) ? 0 : (chosen + other) / 2;
    draft.target = tie + (own.below(3) - 1) * own.decades(-12, -2);
  }
  askFor(draft, count, "SM");
  if (draft.edges.any && own.chance(0.4)) {
    draft.side = own.chance(0.5) ? 1 : -1;
    draft.say(draft.side > 0 ? "above" : "below");
  }
  draft.say("target ", draft.target);
}

bool drawLowestLoads(Draft& draft, int count) {
  const auto positive =
      std::count_if(draft.spectrum.begin(), draft.spectrum.end(), [](double load) { return load > 0; });
  if (positive > 0) askFor(draft, std::min(count, static_cast<int>(positive)), "SR");
  return positive > 0;
}

void drawAnyRequest(Draft& draft) {
  const std::vector<double>& spectrum = draft.spectrum;
  Dice& dice = draft.dice;
  const int size = length(spectrum);
  if (size == 0) {
    draft.upper = infinity;
    draft.lower = -infinity;
    return;
  }
  if (draft.kinds.target || (draft.edges.bands && draft.edges.dice.chance(0.4))) {
    return drawByTarget(draft, 1 + draft.kinds.dice.below(std::min(size, 60)));
  }
  if (draft.buckling && dice.chance(0.3) && drawLowestLoads(draft, 1 + dice.below(40))) return;
  int first = dice.chance(0.5) ? 0 : dice.below(size + 1);
  int last = std::min(size, first + (dice.chance(0.1) ? size : dice.below(std::min(size + 1, 70))));
  if (dice.chance(draft.edges.bands ? 0.5 : 0.2) && !draft.buckling) {
    const int count = 1 + dice.below(std::min(size, 60));
    return askFor(draft, count, std::array{"SR", "SM", "LR", "LM"}[dice.below(4)]);
  }
  draft.lower = endpoint(draft, first, 1);
  last = std::max(first, last);
  draft.upper = endpoint(draft, last, -1);
  if (draft.edges.closeEnds) {
    if (draft.upper < draft.lower) std::swap(draft.lower, draft.upper);
  } else if (first == last) {
    const double under = spectrum[0] - 1 - doubtAround(draft, spectrum[0]);
    draft.lower = draft.upper = first > 0 && first < size ? (spectrum[first - 1] + spectrum[first]) / 2 : under;
  }
  draft.say("pairs ", first, " to ", last, " of ", size, " in [", draft.lower, ", ", draft.upper, "]",
            draft.edges.closeEnds ? " with close ends" : "");
}

}  // namespace

double doubtAround(const Draft& draft, double value) {
  // A light part of a graded model has a rounding level far above its eigenvalues.
  double relative = draft.hard.graded || draft.buckling ? 1e-8 : 1e-10;
  // It is the reciprocal of a load factor that rounding in G moves.
  if (draft.buckling) relative = std::max(relative, 1e-10 * std::abs(value));
  // Far beyond the ratios of the rows, such a mass blurs the count by the rounding of the export.
  const double blur = draft.roundedNullMass && std::abs(value) > 100 ? std::pow(10.0, 4 - draft.hard.digits) : 0;
  return std::max({relative, blur, 1e-12 * draft.link, 1e3 * draft.model.entryError}) * std::max(1.0, std::abs(value));
}

void drawRequest(Draft& draft) {
  drawAnyRequest(draft);
  // Rounding a second time, after null vectors were added, decides the load factors beyond this and even their signs.
  const double known = 1.37e-4 / draft.model.entryError;
  const auto isUnknown = [known](double load) { return std::abs(load) > known; };
  if (!draft.buckling || draft.model.entryError == 0 ||
      std::none_of(draft.spectrum.begin(), draft.spectrum.end(), isUnknown))
    return;
  draft.lower = std::exchange(draft.count, 0) > 0 ? -known : std::clamp(draft.lower, -known, known);
  draft.upper = draft.which.empty() ? std::clamp(draft.upper, -known, known) : known;
  draft.target = draft.side = 0;
  draft.edges.closeEnds = true;
  draft.say("instead within ", known);
}

}  // namespace RFDDES::Test
