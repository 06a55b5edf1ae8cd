// Builds band gaps, and links that are far stiffer than their neighbours.
#include <algorithm>
#include <cmath>

#include "common/Reference.hpp"
#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

using Combination = std::vector<std::pair<int, double>>;

/// T' entries T, where row i of T is `rows[i]`.
Entries substituted(const Entries& entries, const std::vector<Combination>& rows) {
  Entries result;
  for (const Entry& e : entries) {
    for (const auto& [i, a] : rows[e.row]) {
      for (const auto& [j, b] : rows[e.column]) result.push_back({i, j, a * b * e.value});
    }
  }
  return result;
}

}  // namespace

// Two sites to a cell, with hops only between unlike sites. The spectrum is then symmetric about 0.
void drawBands(Draft& draft) {
  Dice& dice = draft.edges.dice;
  Model& model = draft.model;
  const int cells = 2 + dice.below(dice.chance(0.3) ? 200 : 50);
  const double gap = dice.chance(0.3) ? 0 : dice.decades(-3, 1);
  const double inside = dice.chance(0.5) ? 1 : 2 * dice.uniform();
  const double between = dice.chance(0.5) ? 1 : dice.decades(-4, 0);
  const double disorder = dice.chance(0.5) ? 0 : dice.decades(-10, -1);
  const bool equal = dice.chance(0.5);
  model.size = 2 * cells;
  for (const auto& [i, j] : drawNeighbours(draft, cells)) addSymmetric(model.stiffness, 2 * i, 2 * j + 1, -between);
  for (int i = 0; i < model.size; ++i) {
    const double mass = equal ? 1 : 0.5 + dice.below(8) / 4.0;
    model.mass.push_back({i, i, mass});
    model.stiffness.push_back({i, i, mass * ((i % 2 == 0 ? gap : -gap) + disorder * dice.uniform())});
    if (i % 2 == 1) addSymmetric(model.stiffness, i, i - 1, -inside);
  }
  draft.say("bands with gap ", gap, ", hops ", inside, " and ", between, ", disorder ", disorder);
  if (draft.hard.digits > 0) exportEntries(draft);
  draft.spectrum = gradedEigenvalues(model, model.size);
  if (draft.hard.nullVectors) addNullVectors(draft);
}

// Each link penalises a sum b' x, in which one unknown appears that no other link has. With that sum in place of that
// unknown, the link is a penalty on the diagonal.
Model addLinks(Draft& draft, int unknowns) {
  Dice& dice = draft.edges.dice;
  Model& model = draft.model;
  const bool incompressible = dice.chance(0.5);
  const bool mixed = dice.chance(0.25);
  const int count = incompressible ? std::max(1, unknowns / 3) : std::min(unknowns / 2, 1 + dice.below(4));
  // A pressure has no ratio, and eigenvalues count as finite only up to 2e9 times those of the other rows.
  draft.link = dice.decades(3, mixed ? 7.5 : 10);
  std::vector<int> order = sequence(unknowns);
  for (int i = 0; i < unknowns; ++i) std::swap(order[i], order[dice.below(i + 1)]);

  std::vector<Combination> rows = mapped(sequence(model.size), [](int i) { return Combination{{i, 1}}; });
  std::vector<Combination> sums;
  for (int k = 0; k < count; ++k) {
    Combination& sum = sums.emplace_back(rows[order[k]]);
    // The weights add up to 0, so a rigid motion strains no link.
    const int others = incompressible ? 2 : 1 + dice.below(2);
    for (int l = 0; l < others; ++l) {
      const int other = order[count + dice.below(unknowns - count)];
      sum.emplace_back(other, -1.0 / others);
      rows[order[k]].emplace_back(other, 1.0 / others);
    }
  }
  Model reference{model.size, substituted(model.stiffness, rows), substituted(model.mass, rows)};
  for (const Combination& sum : sums) {
    reference.stiffness.push_back({sum[0].first, sum[0].first, draft.link});
    const int pressure = mixed ? model.size++ : -1;
    if (mixed) model.stiffness.push_back({pressure, pressure, -1 / draft.link});
    for (const auto& [i, a] : sum) {
      if (mixed) addSymmetric(model.stiffness, pressure, i, a);
      for (const auto& [j, b] : mixed ? Combination() : sum) model.stiffness.push_back({i, j, draft.link * a * b});
    }
  }
  draft.say(count, " links of ", draft.link, mixed ? " in mixed form" : "");
  return reference;
}

}  // namespace RFDDES::Test
