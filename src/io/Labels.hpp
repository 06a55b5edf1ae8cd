// The node and the direction that each row of a finite-element matrix stands for.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace RFDDES {

/// Directions 1 to 3 are the translations, and 4 to 6 the rotations.
struct Label {
  static constexpr int directions = 128;
  static constexpr long long largestNode = 1'000'000'000'000'000;

  long long node = 0;
  int direction = 0;

  /// By the label alone. The negative nodes of Abaqus are inside elements, and do not move with them.
  [[nodiscard]] bool isTranslation() const { return node >= 0 && direction >= 1 && direction <= 3; }
  /// One number, which ascends with the node and then with the direction.
  [[nodiscard]] long long key() const { return node * directions + direction; }
  static Label ofKey(long long key) {
    const auto direction = static_cast<int>((key % directions + directions) % directions);
    return {(key - direction) / directions, direction};
  }
};

struct Labels {
  std::vector<Label> rows;           ///< All of them, on every rank; or none.
  std::map<int, std::string> names;  ///< Of the directions that a file names by a word of its own.
  bool areOfCalculix = false;        ///< Only those may repeat, since it expands shells and beams into solids.
};

/// The rows of some nodes, which ascend.
inline std::vector<int> rowsOfNodes(const Labels& labels, const std::vector<long long>& nodes) {
  std::vector<int> rows;
  for (std::size_t row = 0; row < labels.rows.size(); ++row) {
    if (std::binary_search(nodes.begin(), nodes.end(), labels.rows[row].node)) rows.push_back(static_cast<int>(row));
  }
  return rows;
}

}  // namespace RFDDES
