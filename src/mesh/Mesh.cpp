#include "mesh/Mesh.hpp"

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

Mesh Mesh::part(const std::vector<int>& nodes) const {
  Mesh result;
  result.numbers = picked(numbers, nodes);
  result.points = picked(points, nodes);
  std::vector<int> newIndex(numbers.size(), -1);
  for (int k = 0; k < length(nodes); ++k) newIndex[nodes[k]] = k;
  std::vector<bool> isInCell(nodes.size());
  std::vector<int> own;
  for (int k = 0; k < length(shapes); ++k) {
    own.clear();
    for (const int node : cell(k)) own.push_back(newIndex[node]);
    if (std::count(own.begin(), own.end(), -1) > 0) continue;
    result.addCell(shapes[k], own);
    for (const int node : own) isInCell[node] = true;
  }
  for (int node = 0; node < length(nodes); ++node) {
    if (!isInCell[node]) result.addCell(CellShape::vertex, {node});
  }
  return result;
}

}  // namespace RFDDES
