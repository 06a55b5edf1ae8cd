#include "modal/Kinematics.hpp"

#include <utility>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The translation u of one node, from up to three independent conditions direction . u = sum.
class Conditions {
 public:
  [[nodiscard]] bool isComplete() const { return sums_.size() == 3; }

  /// Is passed over if the earlier ones imply it.
  void add(const Point& direction, WeightedSum sum) {
    constexpr double leastAngle = 1e-6;
    if (isComplete() || beyond(direction.unit()).norm() < leastAngle) return;
    for (Weighted& term : sum) term.weight /= direction.norm();
    directions_.push_back(direction.unit());
    sums_.push_back(std::move(sum));
  }

  /// A direction of length 1 across all those that are fixed.
  [[nodiscard]] Point freeDirection() const {
    Point best;
    for (const Point& axis : globalAxes) best = beyond(axis).norm() > best.norm() ? beyond(axis) : best;
    return best.unit();
  }

  /// By Cramer's rule. The node does not move in a direction that is still free.
  void solve(WeightedSum* translation) {
    while (!isComplete()) add(freeDirection(), {});
    const double volume = dot(directions_[0], cross(directions_[1], directions_[2]));
    for (int k = 0; k < 3; ++k) {
      const Point dual = cross(directions_[(k + 1) % 3], directions_[(k + 2) % 3]);
      for (int axis = 0; axis < 3; ++axis) addTerms(translation[axis], dual[axis] / volume, sums_[k]);
    }
  }

 private:
  [[nodiscard]] Point beyond(const Point& direction) const {
    if (directions_.size() < 2) return directions_.empty() ? direction : direction.across(directions_[0]);
    const Point normal = cross(directions_[0], directions_[1]).unit();
    return dot(direction, normal) * normal;
  }

  std::vector<Point> directions_;
  std::vector<WeightedSum> sums_;
};

class Translations {
 public:
  Translations(const FittedDeck& deck, const LabelledRows& rows)
      : deck_(deck), rows_(rows), sums_(3 * deck.mesh.numbers.size()), leads_(deck.mesh.numbers.size()) {}

  std::vector<WeightedSum> find(std::vector<std::string>& notes) && {
    for (const Deck::RigidBody& body : deck_.rigidBodies) addRigidBody(body);
    for (const Deck::Equation& equation : deck_.equations) addEquation(equation);
    for (int node = 0; node < length(leads_); ++node) {
      const bool follows = open_.count(node) > 0;
      Conditions conditions = follows ? std::move(open_.extract(node).mapped()) : Conditions();
      addRowsAndSupports(node, conditions);
      if (conditions.isComplete() || (deck_.ties.empty() && !follows)) {
        conditions.solve(&sums_[3 * node]);
        leads_[node] = !follows;
      } else {
        open_[node] = std::move(conditions);
      }
    }
    if (const int count = followNeighbours(); count > 0) {
      std::string keywords;
      for (const std::string& tie : std::set(deck_.ties.begin(), deck_.ties.end())) keywords += " " + tie;
      notes.push_back(text(deck_.name, ": ", count, " nodes lack rows by constraints that are not evaluated (",
                           keywords.empty() ? "*EQUATION" : keywords.substr(1),
                           "). In the shapes, they move by the mean of their neighbours."));
    }
    for (auto& [node, conditions] : open_) conditions.solve(&sums_[3 * node]);
    return std::move(sums_);
  }

 private:
  /// The translation of a node of the deck along a direction.
  [[nodiscard]] WeightedSum along(int node, const Point& direction) const {
    WeightedSum sum;
    for (int axis = 0; axis < 3; ++axis) addTerms(sum, direction[axis], {{rows_.size() + 3LL * node + axis, 1}});
    return sum;
  }

  /// For a node that the deck may lack.
  [[nodiscard]] WeightedSum component(long long number, int axis) const {
    const int node = indexIn(deck_.mesh.numbers, number);
    return node >= 0 ? along(node, globalAxes[axis]) : rows_.mean({number, axis + 1}).value_or(WeightedSum());
  }

  // u = t + w x (x - reference)
  void addRigidBody(const Deck::RigidBody& body) {
    const int reference = indexIn(deck_.mesh.numbers, body.reference);
    std::array<WeightedSum, 3> rotation;
    for (int axis = 0; axis < 3; ++axis) {
      rotation[axis] =
          deck_.isOfCalculix || reference < 0 ? component(body.rotation, axis) : rows_.rotation(reference, axis);
    }
    for (const int node : body.members) {
      if (node == reference || deck_.mesh.numbers[node] == body.rotation) continue;
      const Point arm = deck_.mesh.points[node] - (reference < 0 ? Point() : deck_.mesh.points[reference]);
      for (int axis = 0; axis < 3; ++axis) {
        WeightedSum sum = component(body.reference, axis);
        for (int about = 0; about < 3; ++about) addTerms(sum, cross(globalAxes[about], arm)[axis], rotation[about]);
        open_[node].add(globalAxes[axis], std::move(sum));
      }
    }
  }

  void addEquation(const Deck::Equation& equation) {
    const auto isTranslation = [](const Deck::Term& term) { return term.direction >= 0 && term.direction < 3; };
    if (!isTranslation(equation[0])) return;
    Conditions& conditions = open_[equation[0].node];
    Point direction;
    WeightedSum sum;
    for (const Deck::Term& term : equation) {
      const double factor = term.factor / equation[0].factor;
      if (!isTranslation(term)) {
        const std::optional<WeightedSum> row = rows_.mean({deck_.mesh.numbers[term.node], term.direction + 1});
        if (!row) return;  // CalculiX has no rows for the rotations of shells and beams.
        addTerms(sum, -factor, *row);
      } else if (term.node == equation[0].node) {
        direction = direction + factor * deck_.axesOf(term.node)[term.direction];
      } else {
        addTerms(sum, -factor, along(term.node, deck_.axesOf(term.node)[term.direction]));
      }
    }
    conditions.add(direction, std::move(sum));
  }

  void addRowsAndSupports(int node, Conditions& conditions) const {
    const auto addSupports = [&] {
      for (int axis = 0; axis < 3; ++axis) {
        if (deck_.held[node][axis]) conditions.add(deck_.axesOf(node)[axis], {});
      }
    };
    // On a shell or a beam that is held along local axes, rows remain in every global direction.
    if (deck_.isOfCalculix && deck_.localAxes.count(node) > 0) addSupports();
    for (int axis = 0; axis < 3; ++axis) {
      if (auto mean = rows_.mean({deck_.mesh.numbers[node], axis + 1}))
        conditions.add(deck_.rowAxes(node)[axis], *std::move(mean));
    }
    addSupports();
    if (deck_.isPlane[node]) conditions.add(globalAxes[2], {});
  }

  /// Completes the open nodes layer by layer, from the others in their elements. Returns how many it has reached.
  int followNeighbours() {
    int count = 0;
    for (std::vector<int> cells = sequence(length(deck_.types));;) {
      std::map<int, std::vector<int>> neighbours;
      std::vector<int> unfinished;
      for (const int k : cells) {
        const Mesh::Cell cell = deck_.mesh.cell(k);
        for (const int node : cell) {
          if (open_.count(node) == 0) continue;
          if (unfinished.empty() || unfinished.back() != k) unfinished.push_back(k);
          for (const int other : cell) {
            if (leads_[other]) neighbours[node].push_back(other);
          }
        }
      }
      if (neighbours.empty()) return count;
      for (const auto& [node, others] : neighbours) follow(node, others);
      count += length(neighbours);
      cells = std::move(unfinished);
    }
  }

  void follow(int node, const std::vector<int>& others) {
    Conditions conditions = std::move(open_.extract(node).mapped());
    while (!conditions.isComplete()) {
      const Point direction = conditions.freeDirection();
      WeightedSum sum;
      for (const int other : others) addTerms(sum, 1.0 / length(others), along(other, direction));
      conditions.add(direction, std::move(sum));
    }
    conditions.solve(&sums_[3 * node]);
    leads_[node] = true;
  }

  const FittedDeck& deck_;
  const LabelledRows& rows_;
  std::vector<WeightedSum> sums_;
  /// Whether neighbours may follow a node. One in an equation or a rigid body could close a circle.
  std::vector<bool> leads_;
  std::map<int, Conditions> open_;
};

}  // namespace

std::vector<WeightedSum> translationsOf(const FittedDeck& deck, const LabelledRows& rows,
                                        std::vector<std::string>& notes) {
  return Translations(deck, rows).find(notes);
}

}  // namespace RFDDES
