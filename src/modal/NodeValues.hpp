// From the rows of a vector to the motion of each node.
#pragma once

#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "modal/FittedDeck.hpp"

namespace RFDDES {

/// The values of a vector are its rows, and then the results of some steps. Each step is a weighted sum of earlier
/// values. The index -1 stands for a value that is always 0.
struct NodeValues {
  std::vector<long long> starts{0};  ///< Where each step starts in `sources` and `weights`, and where the last ends.
  std::vector<long long> sources;
  std::vector<double> weights;

  Labels labels;                 ///< Each direction in which a node can move, by ascending key.
  std::vector<long long> cells;  ///< The value for each of those.
  /// The values that are translations. With a deck, they are the three global ones of each of its nodes.
  std::vector<long long> translations;

  /// Appends the results of the steps to the rows.
  void complete(std::vector<double>& rows) const;
  /// Drops the labels of all nodes but these, which ascend.
  void keepLabelsOf(const std::vector<long long>& nodes);
};

std::vector<double> valuesAt(const std::vector<double>& values, const std::vector<long long>& indices);

/// A node moves by the mean of the rows that share its label. With a deck, internal nodes are left out, the axes are
/// the global ones, and nodes without rows follow their rigid bodies and equations. Throws InputError if those depend
/// on each other in a circle.
NodeValues nodeValues(const Labels& labels, const FittedDeck* deck, std::vector<std::string>& notes);

}  // namespace RFDDES
