// Finds the rows that make up the motion of a node in a direction.
#pragma once

#include <optional>
#include <vector>

#include "io/Labels.hpp"
#include "modal/FittedDeck.hpp"

namespace RFDDES {

struct Weighted {
  long long source;
  double weight;
};
using WeightedSum = std::vector<Weighted>;

/// A factor that only rounding has left between directions at right angles adds nothing.
void addTerms(WeightedSum& sum, double factor, const WeightedSum& terms);

/// The labels and the deck, which may be null, must outlive it.
class LabelledRows {
 public:
  LabelledRows(const Labels& labels, const FittedDeck* deck);

  [[nodiscard]] int size() const { return static_cast<int>(order_.size()); }
  /// By ascending key.
  [[nodiscard]] std::vector<Label> distinct() const;
  /// The node's own row, or else the mean of its copies. Nothing if there is no row with that label.
  [[nodiscard]] std::optional<WeightedSum> mean(const Label& label) const;
  /// About a global axis, from the directions 4 to 6 of a node of the deck.
  [[nodiscard]] WeightedSum rotation(int node, int axis) const;

 private:
  const std::vector<Label>& labels_;
  const FittedDeck* deck_;
  std::vector<int> order_;
};

}  // namespace RFDDES
