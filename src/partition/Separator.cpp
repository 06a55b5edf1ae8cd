#include "partition/Separator.hpp"

#include <algorithm>
#include <numeric>

#include "partition/Zoltan.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::vector<int> partsOf(const RowPencil& pencil, Graph graph, int parts) {
  const int first = pencil.offsets[pencil.comm.rank()];
  if (parts == 1 || parts >= pencil.size() || pencil.comm.total(graph.entries()) == 0) {
    std::vector<int> part(pencil.rows());
    for (int i = 0; i < pencil.rows(); ++i) part[i] = static_cast<int>(Offset{first + i} * parts / pencil.size());
    return part;
  }
  for (int& v : graph.index) v = v < pencil.rows() ? first + v : pencil.ghosts[v - pencil.rows()];
  return zoltanParts(pencil.comm, graph, std::vector<double>(pencil.rows(), 1.0), parts);
}

/// Rows without mass or diagonal, such as Lagrange multipliers, would be zero pivots at every shift.
bool needsPivoting(const RowPencil& pencil, int row) {
  if (pencil.rowScales.mass[row] > 0) return false;
  const Sparse& matrix = pencil.matrices.stiffness;
  for (Offset k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
    if (matrix.index[k] == row) return std::abs(matrix.value[k]) < 1e-4 * pencil.rowScales.stiffness[row];
  }
  return true;
}

}  // namespace

Separator separate(const RowPencil& pencil, int parts) {
  const int rows = pencil.rows();
  if (parts == 0) return {0, std::vector<int>(rows, 0), std::vector<int>(rows, Separator::pivoted)};

  const Graph graph = adjacency(pencil.matrices.stiffness, pencil.matrices.mass, rows + length(pencil.ghosts));
  Separator result{parts, partsOf(pencil, graph, parts), std::vector<int>(rows, Separator::interior)};
  const std::vector<int> part = pencil.halo.extended(result.part);

  // A dense row joins the interface itself, or all its neighbours might.
  const double meanDegree = static_cast<double>(pencil.comm.total(graph.entries())) / pencil.size();
  for (int i = 0; i < rows; ++i) {
    if (static_cast<double>(graph[i].size()) > 8 * meanDegree + 20) result.role[i] = Separator::interface;
    if (needsPivoting(pencil, i)) result.role[i] = Separator::pivoted;
  }
  const std::vector<int> role = pencil.halo.extended(result.role);
  for (int i = 0; i < rows; ++i) {
    const auto crosses = [&](int j) { return role[j] == Separator::interior && part[j] < part[i]; };
    if (role[i] == Separator::interior && std::any_of(graph[i].begin(), graph[i].end(), crosses)) {
      result.role[i] = Separator::interface;
    }
  }
  return result;
}

}  // namespace RFDDES
