// Builds a pencil that LAPACK solves accurately, and then adds to it in ways that move its eigenvalues by known
// amounts.
#include <algorithm>
#include <cmath>

#include "common/Reference.hpp"
#include "property/Draft.hpp"

namespace RFDDES::Test {
namespace {

class Builder {
 public:
  explicit Builder(Draft& draft) : draft_(draft) {}

  void build() {
    buildGraph();
    if (hard_.clustered) addCluster();
    buildMass();
    if (hard_.graded) grade();
    if (hard_.digits > 0) exportEntries(draft_);
    // An export keeps nothing of what a stiff link is added to, and the reference could not follow graded masses.
    const bool links = draft_.edges.links && hard_.digits == 0 && !hard_.graded && ordinary_ > 1;
    draft_.spectrum = gradedEigenvalues(links ? addLinks(draft_, ordinary_) : model_, finite_);
    settleZeros();
    if (dice_.chance(0.25) || (links && draft_.edges.dice.chance(0.4))) {
      // A penalty moves the eigenvalue of a loose unknown from zero by more than rounding, and that of a light one too.
      addSupports(draft_, dice_, dice_.chance(0.5) && !(free_ && (ordinary_ == 1 || loose_)) && !hard_.graded);
    }
    repeat();
    if (hard_.nullVectors) addNullVectors(draft_);
  }

 private:
  void buildGraph() {
    const int size = dice_.chance(0.1) ? 1 + dice_.below(8) : 8 + dice_.below(dice_.chance(0.15) ? 320 : 110);
    const int kind = dice_.below(7);
    const bool equalSprings = dice_.chance(0.4);
    const int width = 1 + static_cast<int>(std::sqrt(size));
    model_.size = size;
    const auto link = [&](int i, int j) {
      if (j >= 0 && j < i) addSpring(model_.stiffness, i, j, equalSprings ? 1 : 0.25 + dice_.below(16) / 8.0);
    };
    for (int i = 0; i < size; ++i) {
      if (kind == 0 || kind == 3 || (kind == 1 && i % width > 0)) link(i, i - 1);  // Chain, or grid rows.
      if (kind == 1) link(i, i - width);
      if (kind == 2 && i > 0) link(i, dice_.below(i));                      // Tree.
      if (kind == 3) link(i, 0);                                            // Dense row.
      if (kind == 4 && i > 0) link(i, 0);                                   // Star.
      for (int k = 0; kind == 5 && k < 4; ++k) link(i, dice_.below(size));  // Expander; kind 6 is diagonal.
    }
    free_ = kind != 6 && dice_.chance(0.3);
    loose_ = kind == 5;
    for (int i = 0; i < size; ++i) {
      model_.stiffness.push_back({i, i, free_ ? 0 : equalSprings && kind != 6 ? 0.125 : 0.05 + dice_.below(20) / 16.0});
    }
    ordinary_ = size;
    draft_.say("graph ", kind, " of ", size, equalSprings ? " equal" : "", free_ ? " free" : "");
  }

  /// Groups of unknowns that hang on one of the model by their sum. Their other motions all have one eigenvalue, which
  /// without a spring to the ground is 0, as for the gradients among edge elements.
  void addCluster() {
    const double ground = hard_.dice.chance(0.5) ? 0 : (1 + hard_.dice.below(16)) / 8.0;
    const int group = 2 + hard_.dice.below(4);
    for (const int end = model_.size + 60 + hard_.dice.below(140); model_.size < end; model_.size += group) {
      std::vector<std::pair<int, double>> element{{hard_.dice.below(ordinary_), -1}};
      for (int i = model_.size; i < model_.size + group; ++i) {
        element.emplace_back(i, 0.5);
        model_.stiffness.push_back({i, i, ground});
      }
      for (const auto& [i, a] : element) {
        for (const auto& [j, b] : element) model_.stiffness.push_back({i, j, a * b});
      }
    }
    draft_.say(model_.size - ordinary_, " clustered at ", ground);
  }

  void buildMass() {
    const int kind = dice_.below(free_ ? 3 : 5);
    for (int i = 0; i < ordinary_; ++i) {
      const std::size_t before = model_.mass.size();
      if (kind <= 2 || (kind == 3 && (i == 0 || dice_.chance(0.5)))) {
        model_.mass.push_back({i, i, kind == 0 ? 1 : 0.5 + dice_.below(8) / 4.0});
      }
      // Elements of rank one: with kind 4, the null space of M is not along the axes.
      if ((kind == 2 || (kind == 4 && i % 2 == 1)) && i > 0) {
        model_.mass.insert(model_.mass.end(), {{i, i, 1}, {i - 1, i - 1, 0.25}, {i, i - 1, 0.5}, {i - 1, i, 0.5}});
      }
      finite_ += model_.mass.size() > before ? 1 : 0;
    }
    if (finite_ == 0) model_.mass.push_back({0, 0, 1});
    finite_ = std::max(1, finite_) + model_.size - ordinary_;
    for (int i = ordinary_; i < model_.size; ++i) model_.mass.push_back({i, i, 1});
    draft_.say("mass ", kind);
    draft_.roundedNullMass = kind == 4 && hard_.digits > 0;
    // The reference could not follow kind 4, and rounding would leave a light loose part on no definite side of zero.
    hard_.graded = hard_.graded && kind != 4 && !(free_ && loose_);
    if (!free_ && dice_.chance(0.25) && !hard_.graded) {
      const double shift = dice_.below(32) / 8.0;
      for (const Entry& e : model_.mass) model_.stiffness.push_back({e.row, e.column, -shift * e.value});
      draft_.say("shifted by ", shift);
    }
  }

  /// Row 0 keeps its mass, so that the smallest eigenvalues stay near 1.
  void grade() {
    Dice& dice = hard_.dice;
    const int pattern = dice.below(4);
    const int range = 10 + dice.below(41);
    const double penalty = dice.decades(8, 36);
    std::vector<double> roots(model_.size, 1.0);
    for (int i = 1; i < ordinary_; ++i) {
      if (pattern == 0) roots[i] = std::ldexp(1.0, -range * i / ordinary_);
      if (pattern == 1) roots[i] = std::ldexp(1.0, -dice.below(range + 1));
      if (pattern == 2) roots[i] = std::ldexp(1.0, -range * dice.below(3) / 2);
      if (pattern == 3 && !free_ && dice.chance(0.2)) model_.stiffness.push_back({i, i, penalty});
    }
    for (Entry& e : model_.mass) e.value *= roots[e.row] * roots[e.column];
    draft_.say(pattern < 3 ? text("masses graded ", pattern, " to 4^-", range) : text("held by ", penalty));
  }

  /// Zero eigenvalues are exact, since the springs and the shift are multiples of 1/8. Rounding leaves only those of
  /// unknowns without a diagonal entry, which the reference gets to epsilon squared unless a cluster surrounds them.
  void settleZeros() {
    std::vector<double>& spectrum = draft_.spectrum;
    const double noise = hard_.digits > 0 ? 1e-24 : 1e-13;
    auto zeros = std::count_if(spectrum.begin(), spectrum.end(), [&](double value) { return std::abs(value) < noise; });
    if (hard_.digits > 0 && free_) {
      const auto onDiagonal = [](const Entry& entry) { return entry.row == entry.column; };
      zeros = model_.size - std::count_if(model_.stiffness.begin(), model_.stiffness.end(), onDiagonal);
    }
    spectrum = byPreference(spectrum, "SM");
    std::fill_n(spectrum.begin(), zeros, 0.0);
    std::sort(spectrum.begin(), spectrum.end());
  }

  /// Uncoupled copies, exact or stiffer by a hair.
  void repeat() {
    if (!dice_.chance(0.35)) return;
    const int copies = 2 + dice_.below(std::clamp(500 / model_.size, 1, 45));
    const double spread = dice_.chance(0.6) || hard_.digits > 0 ? 0 : std::ldexp(1.0, -20 - dice_.below(22));
    const Model single = model_;
    const std::vector<double> values = draft_.spectrum;
    for (int copy = 1; copy < copies; ++copy) {
      Model stiffer = single;
      for (Entry& entry : stiffer.stiffness) entry.value *= 1 + copy * spread;
      model_ = joined(model_, stiffer);
      for (const double value : values) draft_.spectrum.push_back(value * (1 + copy * spread));
    }
    std::sort(draft_.spectrum.begin(), draft_.spectrum.end());
    draft_.say(copies, " copies, spread ", spread);
  }

  Draft& draft_;
  Dice& dice_ = draft_.dice;
  Hardships& hard_ = draft_.hard;
  Model& model_ = draft_.model;
  int ordinary_ = 0;  ///< The unknowns of the graph.
  int finite_ = 0;    ///< The rank of M.
  bool free_ = false;
  bool loose_ = false;  ///< Some unknowns may have no spring.
};

}  // namespace

void drawPencil(Draft& draft) {
  Builder(draft).build();
}

}  // namespace RFDDES::Test
