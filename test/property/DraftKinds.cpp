// Builds buckling problems, and problems with auxiliary vectors.
#include <algorithm>
#include <cmath>

#include "common/Reference.hpp"
#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

/// Definite, singular along the axes or off them, of one sign or both, or with a zero diagonal.
Entries drawGeometricStiffness(Draft& draft, int size, const Pairs& edges) {
  Dice& dice = draft.dice;
  const int kind = dice.below(4);
  const double loaded = dice.chance(0.5) ? 1 : dice.uniform();
  const double inTension = dice.chance(0.4) ? 0 : dice.uniform();
  const auto force = [&] { return (dice.chance(inTension) ? -1 : 1) * (1 + dice.below(8)) / 4.0; };
  Entries entries{{0, 0, kind == 0 || edges.empty() ? force() : 0}};
  for (int i = 1; i < size && kind == 0; ++i) {
    if (dice.chance(loaded)) entries.push_back({i, i, force()});
  }
  for (const auto& [i, j] : edges) {
    if (kind == 0 || (entries.size() > 1 && !dice.chance(loaded))) continue;
    kind == 1 ? addSymmetric(entries, i, j, force()) : addSpring(entries, i, j, force());
  }
  draft.say("geometric stiffness ", kind, " on ", loaded, ", tension on ", inTension);
  return entries;
}

/// Eigenvectors, random vectors, and unit vectors.
void drawAuxiliary(Draft& draft) {
  Dice& dice = draft.dice;
  const Model& model = draft.model;
  const Dense stiffness = denseOf(model.stiffness, model.size);
  const Dense mass = denseOf(model.mass, model.size);
  const Reference pairs = draft.buckling ? denseEigenpairs(mass, stiffness) : denseEigenpairs(stiffness, mass);
  const int kind = dice.below(4);
  const int count = std::min(model.size / 2, 1 + dice.below(dice.chance(0.2) ? 30 : 5));
  for (int j = 0; j < count; ++j) {
    const int own = kind == 3 ? dice.below(2) : kind;
    draft.leavesOutModes = draft.leavesOutModes || own == 0;
    std::vector<double>& vector = draft.auxiliary.emplace_back(model.size);
    for (int i = 0; i < model.size; ++i) {
      vector[i] = own == 0     ? pairs.vectors(i, draft.buckling ? model.size - 1 - j : j)
                  : own == 1   ? dice.uniform() - 0.4
                  : i == 2 * j ? 1
                               : 0;
    }
  }
  draft.repeatsAuxiliary = dice.chance(0.3);
  draft.say(count, " auxiliary vectors of kind ", kind, draft.repeatsAuxiliary ? ", repeated" : "");
}

}  // namespace

Pairs drawNeighbours(Draft& draft, int size) {
  const int kind = draft.dice.below(4);
  const int width = 1 + static_cast<int>(std::sqrt(size));
  Pairs edges;
  for (int i = 1; i < size; ++i) {
    if (kind == 0 || (kind == 1 && i % width > 0)) edges.emplace_back(i, i - 1);
    if (kind == 1 && i >= width) edges.emplace_back(i, i - width);
    for (int k = 1; k < kind; ++k) edges.emplace_back(i, draft.dice.below(i));
  }
  draft.say("graph ", kind, " of ", size);
  return edges;
}

void drawDefinitePencil(Draft& draft) {
  Dice& dice = draft.dice;
  const int size = dice.chance(0.1) ? 1 + dice.below(8) : 8 + dice.below(dice.chance(0.15) ? 250 : 100);
  const Pairs edges = drawNeighbours(draft, size);
  const bool equal = dice.chance(0.4);
  const double ground = dice.chance(0.5) ? 1.0 / 1024 : 0.125;
  Model single{size, {}, {}};
  for (const auto& [i, j] : edges) addSpring(single.stiffness, i, j, equal ? 1 : 0.25 + dice.below(16) / 8.0);
  for (int i = 0; i < size; ++i) single.stiffness.push_back({i, i, ground});
  draft.buckling = draft.kinds.buckling;
  if (draft.buckling) {
    single.mass = drawGeometricStiffness(draft, size, edges);
  } else {
    for (int i = 0; i < size; ++i) single.mass.push_back({i, i, equal ? 1 : 0.5 + dice.below(8) / 4.0});
    for (const auto& [i, j] : dice.chance(0.5) ? edges : Pairs()) addSpring(single.mass, i, j, 0.125);
  }
  draft.model = single;
  const int copies = dice.chance(0.3) ? 2 + dice.below(std::clamp(250 / size, 1, 100)) : 1;
  for (int copy = 1; copy < copies; ++copy) draft.model = joined(draft.model, single);
  draft.say(copies, " copies");
  if (draft.hard.digits > 0) exportEntries(draft);
  if (draft.kinds.auxiliary) drawAuxiliary(draft);
  draft.spectrum = denseSpectrum(draft);
  if (draft.buckling) draft.lastSureLoad = lastSureLoad(draft);
  const std::size_t ordinary = draft.spectrum.size();
  Dice& own = draft.edges.dice;
  if (draft.edges.any && own.chance(0.6)) addSupports(draft, own, own.chance(0.5));
  // Counts also end at 2e9 times the largest ratio of K to G, which is a tenth or more unless a penalty raises it.
  if (draft.buckling && draft.spectrum.size() == ordinary) draft.lastSureLoad = std::min(draft.lastSureLoad, 2e8);
  std::sort(draft.spectrum.begin(), draft.spectrum.end());
  if (draft.hard.nullVectors) addNullVectors(draft);
  for (std::vector<double>& vector : draft.auxiliary) vector.resize(draft.model.size, 0);
}

}  // namespace RFDDES::Test
