// Nodes and cells: all that a picture needs of a deck.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "mesh/Point.hpp"

namespace RFDDES {

/// The numbers and the order of the nodes are those of VTK.
enum class CellShape : std::uint8_t {
  vertex = 1,
  line = 3,
  triangle = 5,
  quad = 9,
  tetra = 10,
  hexahedron = 12,
  wedge = 13,
  pyramid = 14,
  quadraticLine = 21,
  quadraticTriangle = 22,
  quadraticQuad = 23,
  quadraticTetra = 24,
  quadraticHexahedron = 25,
  quadraticWedge = 26
};

/// Where a number stands in an ascending list, or -1.
inline int indexIn(const std::vector<long long>& ascending, long long number) {
  const auto found = std::lower_bound(ascending.begin(), ascending.end(), number);
  return found != ascending.end() && *found == number ? static_cast<int>(found - ascending.begin()) : -1;
}

/// Nodes are referred to by their index in `numbers`.
struct Mesh {
  struct Cell {
    const int* first;
    const int* last;

    [[nodiscard]] const int* begin() const { return first; }
    [[nodiscard]] const int* end() const { return last; }
    [[nodiscard]] int size() const { return static_cast<int>(last - first); }
    int operator[](int k) const { return first[k]; }
  };

  std::vector<long long> numbers;  ///< Of the nodes, ascending.
  std::vector<Point> points;
  std::vector<CellShape> shapes;
  std::vector<long long> starts{0};  ///< Where each cell starts in `cellNodes`, and where the last ends.
  std::vector<int> cellNodes;

  [[nodiscard]] Cell cell(int k) const { return {cellNodes.data() + starts[k], cellNodes.data() + starts[k + 1]}; }
  void addCell(CellShape shape, const std::vector<int>& nodes) {
    shapes.push_back(shape);
    cellNodes.insert(cellNodes.end(), nodes.begin(), nodes.end());
    starts.push_back(static_cast<long long>(cellNodes.size()));
  }

  /// Some nodes, which ascend, with the cells that have no others. A node that is in none of those becomes a vertex.
  [[nodiscard]] Mesh part(const std::vector<int>& nodes) const;
};

}  // namespace RFDDES
