#include "property/RandomPencil.hpp"

#include <array>
#include <cmath>

#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

/// Shuffles the unknowns and changes their units, by powers of two so that nothing is rounded, or by powers of ten so
/// that an export keeps its digits.
void disguise(Draft& draft) {
  Dice& dice = draft.dice;
  Model& model = draft.model;
  const int digits = draft.hard.digits;
  const auto power = [&](int bits) {
    return digits > 0 ? std::pow(10.0, 3 * bits / 10) : std::ldexp(1.0, bits);
  };  // NOLINT(bugprone-integer-division)
  const int range = dice.chance(0.4) ? 1 + dice.below(20) : 0;
  const double stiffnessUnit = power(dice.chance(0.5) ? dice.below(200) - 100 : 0);
  const double massUnit = power(dice.chance(0.5) ? dice.below(200) - 100 : 0);
  std::vector<int> place = sequence(model.size);
  std::vector<double> unit(model.size);
  for (int i = 0; i < model.size; ++i) {
    std::swap(place[i], place[dice.below(i + 1)]);
    unit[i] = power(dice.below(2 * range + 1) - range);
  }
  for (const auto& [entries, factor] : {std::pair{&model.stiffness, stiffnessUnit}, {&model.mass, massUnit}}) {
    for (Entry& e : *entries) e = {place[e.row], place[e.column], e.value * unit[e.row] * unit[e.column] * factor};
    if (digits > 0) {
      *entries = rounded(*entries, model.size, digits);
      entries->push_back({0, 0, 0});  // A matrix of zeros must not become null.
    }
  }
  for (std::vector<double>& vector : draft.auxiliary) {
    const std::vector<double> before = vector;
    for (int i = 0; i < model.size; ++i) vector[place[i]] = before[i] / unit[i];
  }
  const double valueUnit = draft.valueUnit = stiffnessUnit / massUnit;
  if (draft.count == 0) draft.parameters = interval(draft.lower * valueUnit, draft.upper * valueUnit);
  if (draft.count > 0) draft.parameters.set("Which", draft.which);
  if (draft.target != 0) draft.parameters.set("Target", draft.target * valueUnit);
  draft.say("units 2^", range, ", values times ", valueUnit);
}

/// By units that round nothing, and that leave an export its digits.
void makeComplex(Draft& draft) {
  Dice& dice = draft.kinds.dice;
  const std::array<Complex, 8> choices{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};
  const int range = draft.hard.digits > 0 ? 4 : 8;
  const double share = dice.chance(0.5) ? 1 : dice.uniform();
  std::vector<Complex> units(draft.model.size, 1.0);
  for (Complex& unit : units) unit = dice.chance(share) ? choices[dice.below(range)] : unit;
  static_cast<Posed&>(draft) = inComplexUnits(draft, units);
  draft.say("complex");
}

void drawSettings(Draft& draft, const std::vector<std::string>& schurSolvers) {
  Dice& dice = draft.dice;
  const std::string method = dice.chance(0.65)  ? "rf-ddes"
                             : dice.chance(0.7) ? "auto"
                             : dice.chance(0.5) ? "rf-krylov"
                                                : "amls";
  const int subdomains = dice.chance(0.3) ? 0 : 1 + dice.below(9);
  const int slices = dice.chance(0.1) ? 2 + dice.below(3) : 0;
  draft.parameters.set("Method", method)
      .set("Subdomains", subdomains)
      .set("Slices", slices)
      .set("Seed", dice.below(100));
  const std::string& solver = schurSolvers[dice.chance(0.7) ? 0 : dice.below(length(schurSolvers))];
  draft.parameters.set("Schur Solver", solver);
  draft.say(method, ", ", subdomains, " subdomains, ", slices, " slices, ", solver);
  // Recursion needs a pencil that is definite at the lower end, so most of these run without it.
  if (method != "rf-ddes" || !dice.chance(0.5)) return;
  const double tolerance = dice.chance(0.5) ? 1e-8 : std::pow(10.0, -3 - dice.below(4));
  draft.parameters.set("Recursion", "always").set("Convergence Tolerance", tolerance);
  draft.say("recursion to ", tolerance);
}

}  // namespace

RandomProblem randomProblem(int seed, bool kinds, const std::vector<std::string>& schurSolvers) {
  Draft draft(seed, kinds);
  draft.isDefinite() ? drawDefinitePencil(draft) : draft.edges.bands ? drawBands(draft) : drawPencil(draft);
  drawRequest(draft);
  disguise(draft);
  if (draft.kinds.complex) makeComplex(draft);
  drawSettings(draft, schurSolvers);
  draft.mayBeUncertain = draft.edges.closeEnds;
  draft.answers = rightAnswers(draft, draft.parameters.get("Convergence Tolerance", 1e-8));
  return draft;
}

}  // namespace RFDDES::Test
