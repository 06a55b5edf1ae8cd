#include "modal/NodeValues.hpp"

#include <utility>

#include "RFDDES_Errors.hpp"
#include "modal/Kinematics.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Returns the index of the value. A single row needs no step.
long long addStep(NodeValues& values, int rows, const WeightedSum& sum) {
  if (sum.empty()) return -1;
  if (sum.size() == 1 && sum[0].weight == 1) return sum[0].source;
  for (const auto& [source, weight] : sum) {
    values.sources.push_back(source);
    values.weights.push_back(weight);
  }
  values.starts.push_back(static_cast<long long>(values.sources.size()));
  return rows + static_cast<long long>(values.starts.size()) - 2;
}

/// Adds a step for each translation after those that it depends on, and returns the indices of their values.
std::vector<long long> addInOrder(NodeValues& values, int rows, const std::vector<WeightedSum>& sums,
                                  const Deck& deck) {
  constexpr long long unseen = -3;
  constexpr long long waiting = -2;
  std::vector<long long> indices(sums.size(), unseen);
  std::vector<std::pair<long long, std::size_t>> path;  // Each translation, with the number of its terms that are done.
  const auto visit = [&](long long k) {
    if (indices[k] == waiting) {
      throw InputError(text(deck.name, ": the equations and rigid bodies at the node ", deck.mesh.numbers[k / 3],
                            " depend on each other in a circle."));
    }
    if (indices[k] != unseen) return;
    indices[k] = waiting;
    path.emplace_back(k, 0);
  };
  for (long long first = 0; first < length(sums); ++first) {
    for (visit(first); !path.empty();) {
      const auto [k, done] = path.back();
      if (done < sums[k].size()) {
        ++path.back().second;
        if (sums[k][done].source >= rows) visit(sums[k][done].source - rows);
        continue;
      }
      WeightedSum sum;
      for (const auto& [source, weight] : sums[k]) {
        if (const long long index = source < rows ? source : indices[source - rows]; index >= 0)
          sum.push_back({index, weight});
      }
      indices[k] = addStep(values, rows, sum);
      path.pop_back();
    }
  }
  return indices;
}

/// The keys of labels, with the indices of their values.
using KeyedCells = std::vector<std::pair<long long, long long>>;

KeyedCells cellsByLabel(NodeValues& values, const LabelledRows& rows) {
  return mapped(rows.distinct(), [&](const Label& label) {
    const long long index = addStep(values, rows.size(), rows.mean(label).value());
    if (label.isTranslation()) values.translations.push_back(index);
    return std::pair(label.key(), index);
  });
}

KeyedCells cellsByNode(NodeValues& values, const LabelledRows& rows, const FittedDeck& deck,
                       std::vector<std::string>& notes) {
  KeyedCells cells;
  values.translations = addInOrder(values, rows.size(), translationsOf(deck, rows, notes), deck);
  for (int node = 0; node < length(deck.mesh.numbers); ++node) {
    for (int axis = 0; axis < 3; ++axis) {
      const long long number = deck.mesh.numbers[node];
      cells.emplace_back(Label{number, 1 + axis}.key(), values.translations[3 * node + axis]);
      if (deck.gauges.count(node) > 0) values.translations[3 * node + axis] = -1;
      if (const WeightedSum rotation = rows.rotation(node, axis); !rotation.empty())
        cells.emplace_back(Label{number, 4 + axis}.key(), addStep(values, rows.size(), rotation));
    }
  }
  for (const Label& label : rows.distinct()) {
    if ((label.direction < 1 || label.direction > 6) && indexIn(deck.mesh.numbers, label.node) >= 0)
      cells.emplace_back(label.key(), addStep(values, rows.size(), rows.mean(label).value()));
  }
  std::sort(cells.begin(), cells.end());
  return cells;
}

}  // namespace

void NodeValues::complete(std::vector<double>& rows) const {
  for (std::size_t step = 0; step + 1 < starts.size(); ++step) {
    double sum = 0;
    for (long long k = starts[step]; k < starts[step + 1]; ++k) sum += weights[k] * rows[sources[k]];
    rows.push_back(sum);
  }
}

void NodeValues::keepLabelsOf(const std::vector<long long>& nodes) {
  const std::vector<int> kept = rowsOfNodes(labels, nodes);
  labels.rows = picked(labels.rows, kept);
  cells = picked(cells, kept);
}

std::vector<double> valuesAt(const std::vector<double>& values, const std::vector<long long>& indices) {
  return mapped(indices, [&](long long index) { return index < 0 ? 0.0 : values[index]; });
}

NodeValues nodeValues(const Labels& labels, const FittedDeck* deck, std::vector<std::string>& notes) {
  const LabelledRows rows(labels, deck);
  NodeValues values;
  values.labels.names = labels.names;
  for (const auto& [key, index] : deck ? cellsByNode(values, rows, *deck, notes) : cellsByLabel(values, rows)) {
    if (index < 0) continue;
    values.labels.rows.push_back(Label::ofKey(key));
    values.cells.push_back(index);
  }
  return values;
}

}  // namespace RFDDES
