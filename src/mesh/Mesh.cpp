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
  for (int k = 0; k < length(shapes); ++k) {
    const std::vector<int> own = picked(newIndex, {cell(k).begin(), cell(k).end()});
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
