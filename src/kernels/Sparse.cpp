#include "kernels/Sparse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// Calls copy(from, to) for each entry that it mirrors.
template <class Copy>
void appendMirror(Graph& graph, int size, const Copy& copy) {
  const int rows = graph.rows();
  graph.start.resize(size + 1, 0);
  for (const int j : graph.index) {
    if (j >= rows) ++graph.start[j + 1];
  }
  std::partial_sum(graph.start.begin() + rows, graph.start.end(), graph.start.begin() + rows);
  graph.index.resize(graph.entries());
  std::vector<Offset> next(graph.start.begin() + rows, graph.start.end());
  for (int i = 0; i < rows; ++i) {
    for (Offset k = graph.start[i]; k < graph.start[i + 1]; ++k) {
      if (graph.index[k] < rows) continue;
      const Offset to = next[graph.index[k] - rows]++;
      graph.index[to] = i;
      copy(k, to);
    }
  }
}

RFDDES_VECTORISED bool isCanonical(const Sparse& matrix) {
  // The columns may fail to ascend only where a row starts.
  Offset faults = 0;
  for (Offset k = 1; k < matrix.entries(); ++k) faults += matrix.index[k - 1] >= matrix.index[k] ? 1 : 0;
  for (int i = 0; i < matrix.rows(); ++i) {
    const Offset k = matrix.start[i];
    if (k > 0 && k < matrix.start[i + 1] && matrix.index[k - 1] >= matrix.index[k]) --faults;
  }
  for (const double value : matrix.value) faults += value == 0 ? 1 : 0;
  return faults == 0;
}

}  // namespace

Sparse fromEntries(int rows, const std::vector<Entry>& entries) {
  Sparse matrix;
  matrix.start.assign(rows + 1, 0);
  for (const Entry& entry : entries) ++matrix.start[entry.row + 1];
  std::partial_sum(matrix.start.begin(), matrix.start.end(), matrix.start.begin());
  matrix.index.resize(entries.size());
  matrix.value.resize(entries.size());
  std::vector<Offset> next(matrix.start);
  for (const Entry& entry : entries) {
    matrix.index[next[entry.row]] = entry.column;
    matrix.value[next[entry.row]++] = entry.value;
  }
  return matrix;
}

Graph canonicalise(Sparse& matrix) {
  if (isCanonical(matrix)) return {std::vector<Offset>(matrix.start.size()), {}};
  Graph dropped;
  std::vector<std::pair<int, double>> row;
  Offset read = 0;
  Offset written = 0;
  for (int i = 0; i < matrix.rows(); ++i) {
    row.clear();
    for (; read < matrix.start[i + 1]; ++read) row.emplace_back(matrix.index[read], matrix.value[read]);
    if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
    for (std::size_t k = 0; k < row.size();) {
      const int column = row[k].first;
      double sum = 0;
      for (; k < row.size() && row[k].first == column; ++k) sum += row[k].second;
      if (sum == 0) dropped.index.push_back(column);
      if (sum == 0) continue;
      matrix.index[written] = column;
      matrix.value[written++] = sum;
    }
    matrix.start[i + 1] = written;
    dropped.endRow();
  }
  matrix.index.resize(written);
  matrix.value.resize(written);
  return dropped;
}

Graph adjacency(const Graph& first, const Graph& second, int columns) {
  Graph graph;
  graph.index.reserve(first.index.size() + second.index.size());
  std::vector<int> seenIn(columns, -1);
  std::vector<int> row;
  for (int i = 0; i < first.rows(); ++i) {
    row.resize(std::max(row.size(), first[i].size() + second[i].size()));
    int* end = row.data();
    seenIn[i] = i;
    for (const Graph* part : {&first, &second}) {
      for (const int j : (*part)[i]) {
        *end = j;
        end += std::exchange(seenIn[j], i) != i ? 1 : 0;
      }
    }
    graph.index.insert(graph.index.end(), row.data(), end);
    graph.endRow();
  }
  return graph;
}

Graph subgraph(const Graph& graph, const std::vector<int>& vertices) {
  std::vector<int> position(graph.rows(), -1);
  for (int k = 0; k < length(vertices); ++k) position[vertices[k]] = k;
  Graph result;
  result.start.reserve(vertices.size() + 1);
  std::size_t most = 1;
  for (const int v : vertices) most += graph[v].size();
  result.index.resize(most);
  int* end = result.index.data();
  for (const int v : vertices) {
    for (const int neighbour : graph[v]) {
      *end = position[neighbour];
      end += *end >= 0 ? 1 : 0;
    }
    result.start.push_back(end - result.index.data());
  }
  result.index.resize(result.entries());
  return result;
}

void mirrorBorder(Graph& graph, int size) {
  appendMirror(graph, size, [](Offset /*from*/, Offset /*to*/) {});
}

void mirrorBorder(Sparse& matrix, int size) {
  const auto inBorder = [rows = matrix.rows()](int column) { return column >= rows; };
  matrix.value.resize(matrix.entries() + std::count_if(matrix.index.begin(), matrix.index.end(), inBorder));
  appendMirror(matrix, size, [&](Offset from, Offset to) { matrix.value[to] = matrix.value[from]; });
}

void findKin(Sparse& matrix, int head) {
  const auto sameColumns = [&](int i) {
    return i + 1 < matrix.rows() &&
           std::equal(matrix[i].begin(), matrix[i].end(), matrix[i + 1].begin(), matrix[i + 1].end());
  };
  const auto isCopied = [&](int i) {
    if (i + 1 >= matrix.rows()) return false;
    const auto follows = [head](int column, int next) { return next == column + 1 && next != head; };
    const double* values = matrix.value.data();
    return std::equal(matrix[i].begin(), matrix[i].end(), matrix[i + 1].begin(), matrix[i + 1].end(), follows) &&
           std::equal(values + matrix.start[i], values + matrix.start[i + 1], values + matrix.start[i + 1]);
  };
  matrix.kin.assign(matrix.rows(), Kinship::none);
  for (int i = 0; i < matrix.rows(); ++i) {
    if (sameColumns(i)) {
      matrix.kin[i] = sameColumns(i + 1) ? Kinship::triple : Kinship::pair;
    } else if (isCopied(i) && isCopied(i + 1)) {
      matrix.kin[i] = Kinship::copies;
    }
    if (matrix.kin[i] != Kinship::none) i += matrix.kin[i] == Kinship::pair ? 1 : 2;
  }
}

}  // namespace RFDDES
