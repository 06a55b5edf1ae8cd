#include "partition/Separator.hpp"

#include <algorithm>
#include <numeric>

#include "partition/Migration.hpp"
#include "partition/Zoltan.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Zoltan2's parts, or equal ranges of vertices where it has nothing to decide. Collective.
std::vector<int> cut(const Comm& comm, const Graph& graph, int parts) {
  const std::vector<int> offsets = comm.offsets(graph.rows());
  if (parts > 1 && parts < offsets.back() && comm.total(graph.entries()) > 0) return zoltanParts(comm, graph, parts);
  std::vector<int> part(graph.rows());
  for (int i = 0; i < graph.rows(); ++i) part[i] = rankOfPart(offsets[comm.rank()] + i, parts, offsets.back());
  return part;
}

/// The subgraph of the listed vertices, none of which has a neighbour outside the list. Columns start at `first`.
Graph component(const Graph& graph, int first, const std::vector<int>& vertices) {
  std::vector<int> position(graph.rows());
  for (int k = 0; k < length(vertices); ++k) position[vertices[k]] = k;
  Graph result;
  for (const int v : vertices) {
    for (const int neighbour : graph[v]) result.index.push_back(position[neighbour - first]);
    result.endRow();
  }
  return result;
}

/// First one piece for each rank, so that the cut between ranks is short; then each rank cuts its own. A single rank
/// plays two.
std::vector<int> partsOf(const RowPencil& pencil, const Graph& graph, int parts) {
  const Comm& comm = pencil.comm;
  const int pieces = std::min(parts, std::max(2, comm.size()));
  Graph global = graph;
  for (int& v : global.index) v = pencil.globalNumber(v);
  std::vector<int> piece = cut(comm, global, pieces);
  if (pieces == parts) return piece;

  const Migration migration(pencil, comm.size() > 1 ? piece : std::vector<int>(piece.size(), 0));
  piece = pencil.halo.extended(piece);
  const Graph moved = migration.move(graph, [&](int i, int j) { return piece[i] == piece[j]; });
  const std::vector<int> movedPiece = migration.move(piece);
  std::vector<int> part(moved.rows());
  comm.together([&] {
    for (int own = comm.rank(); own < pieces; own += comm.size()) {
      std::vector<int> vertices;
      for (int v = 0; v < moved.rows(); ++v) {
        if (movedPiece[v] == own) vertices.push_back(v);
      }
      const int lowest = firstPart(own, pieces, parts);
      const std::vector<int> local = cut(Comm(), component(moved, migration.offsets()[comm.rank()], vertices),
                                         firstPart(own + 1, pieces, parts) - lowest);
      for (int k = 0; k < length(vertices); ++k) part[vertices[k]] = lowest + local[k];
    }
  });
  part = migration.wayBack().extended(part);
  return {part.begin() + moved.rows(), part.end()};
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
