// Sparse matrices and graphs of one rank, by rows.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/Dense.hpp"
#include "support/Lists.hpp"

namespace RFDDES {

using Offset = std::int64_t;

/// The neighbours of each vertex.
struct Graph {
  std::vector<Offset> start{0};
  std::vector<int> index;

  struct Range {
    const int* first;
    const int* last;
    [[nodiscard]] const int* begin() const { return first; }
    [[nodiscard]] const int* end() const { return last; }
    [[nodiscard]] std::size_t size() const { return last - first; }
  };

  [[nodiscard]] int rows() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] Offset entries() const { return start.back(); }
  Range operator[](int row) const { return {index.data() + start[row], index.data() + start[row + 1]}; }
  void endRow() { start.push_back(static_cast<Offset>(index.size())); }
};

/// How the rows of a node resemble each other.
enum class Kinship : unsigned char {
  none,
  pair,    ///< The next row has the same columns, as in the stiffness of a membrane.
  triple,  ///< The next two have, as in that of a solid.
  copies,  ///< The next two have the same values, one and two columns on, as in its mass.
};

struct Sparse : Graph {
  std::vector<double> value;
  /// For each row, how it goes with the next ones. Products take the rows of a node together. It may be empty.
  std::vector<Kinship> kin = {};

  void push(int column, double entry) {
    index.push_back(column);
    value.push_back(entry);
  }
};

struct Entry {
  int row;
  int column;
  double value;
};

/// The matrix with these entries, in their order within each row.
Sparse fromEntries(int rows, const std::vector<Entry>& entries);
/// Sorts each row by column, sums repeated entries and drops zeros. Returns where those were.
Graph canonicalise(Sparse& matrix);
/// The union of two patterns whose columns are below `columns`, without the diagonal.
Graph adjacency(const Graph& first, const Graph& second, int columns);
/// The listed vertices and the edges between them, numbered by their place in the list.
Graph subgraph(const Graph& graph, const std::vector<int>& vertices);

/// Appends the rows up to `size` that make a matrix symmetric, if they are zero apart from the mirror images.
void mirrorBorder(Graph& graph, int size);
void mirrorBorder(Sparse& matrix, int size);

/// Sets Sparse::kin, for products whose head has `head` rows or all.
void findKin(Sparse& matrix, int head);

/// A combination of the two matrices of a pencil.
struct Mix {
  double stiffness = 0;
  double mass = 0;
  bool absolute = false;  ///< Take the magnitude of every matrix entry. Only for vectors of double.

  static Mix shifted(double shift) { return {1, -shift}; }
};
constexpr Mix stiffnessOnly{1, 0};
constexpr Mix massOnly{0, 1};

/// The matrices A and M on the same unknowns.
struct SparsePair {
  Sparse stiffness;
  Sparse mass;

  /// y = mix x, for the first y.rows rows.
  template <class T = double>
  void apply(const Mix& mix, const ViewOf<T>& x, const ViewOf<T>& y) const {
    apply(mix, x, x.rowRange(0, 0), 0, y);
  }
  /// y = mix [head; tail], for y.rows rows from `firstRow`. Columns beyond both parts count as zero.
  template <class T = double>
  void apply(const Mix& mix, const ViewOf<T>& head, const ViewOf<T>& tail, int firstRow, const ViewOf<T>& y) const;
};

}  // namespace RFDDES
