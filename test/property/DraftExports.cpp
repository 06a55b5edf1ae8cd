// What a finite-element code adds to a model on the way out.
#include <cmath>

#include "property/Draft.hpp"

namespace RFDDES::Test {

void exportEntries(Draft& draft) {
  Model& model = draft.model;
  // In unround units, so that rounding changes every entry.
  std::vector<double> unit(model.size);
  for (double& entry : unit) entry = 1 + draft.hard.dice.uniform();
  for (Entries* entries : {&model.stiffness, &model.mass}) {
    for (Entry& e : *entries) e.value *= unit[e.row] * unit[e.column];
    *entries = rounded(*entries, model.size, draft.hard.digits);
  }
  draft.say(draft.hard.digits, " digits");
}

void addSupports(Draft& draft, Dice& dice, bool penalised) {
  Model& model = draft.model;
  const double penalty = std::pow(10.0, 22 + draft.hard.dice.below(15));
  const int size = model.size;
  // Rounding in modes leaves load factors near 1e32 on their complement. With G on its row, a penalty would make those
  // count.
  const bool hasMass = !(penalised && draft.buckling && draft.leavesOutModes);
  for (int count = 1 + dice.below(6); count > 0; --count) {
    const int held = model.size++;
    const int neighbour = dice.below(size);
    addSymmetric(model.stiffness, held, neighbour, -0.5);
    // The vectors stay orthogonal to the motion of the new unknown.
    for (std::vector<double>& vector : draft.auxiliary) {
      vector.resize(model.size, 0);
      if (penalised && draft.buckling) vector[held] = 0.5 * vector[neighbour] / penalty;
    }
    model.stiffness.push_back({held, held, penalised ? penalty : 2});
    if (hasMass) model.mass.push_back({held, held, 1});
    if (hasMass && penalised) draft.spectrum.push_back(penalty);
    if (!penalised) addSymmetric(model.stiffness, held, draft.multipliers.emplace_back(model.size++), 1);
  }
  draft.say(penalised ? text("penalties of ", penalty) : "multipliers");
}

void addNullVectors(Draft& draft) {
  Model& model = draft.model;
  Dice& dice = draft.hard.dice;
  const int size = model.size;
  const int kinds = 1 + dice.below(4);
  draft.nullVectors = 1 + dice.below(dice.chance(0.2) ? 50 : 4);
  for (int k = 0; k < draft.nullVectors; ++k) {
    const int kind = dice.below(kinds);
    const double weight = draft.hard.digits > 0 ? 0.5 + dice.uniform() : (2 + dice.below(7)) / 4.0;
    if (kind == 0) splitUnknown(model, dice.below(size), weight);
    if (kind == 1)
      splitUnknown(model, draft.multipliers.empty() ? 0 : draft.multipliers[k % draft.multipliers.size()], weight);
    if (kind >= 2) ++model.size;
    for (int links = kind == 3 ? 1 + dice.below(9) : 0; links > 0; --links, ++model.size) {
      addSpring(model.stiffness, model.size, model.size - 1, 0.5 + dice.below(8) / 4.0);
    }
  }
  if (draft.hard.digits > 0) {
    for (Entries* entries : {&model.stiffness, &model.mass})
      *entries = rounded(*entries, model.size, draft.hard.digits);
    model.entryError = 0.5 * std::pow(10.0, 1 - draft.hard.digits);
  }
  draft.say(draft.nullVectors, " null vectors of ", kinds, " kinds");
}

}  // namespace RFDDES::Test
