#include "symbolic/SeparatorTree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/Migration.hpp"
#include "support/Numbers.hpp"
#include "symbolic/Dissection.hpp"
#include "symbolic/Nodes.hpp"

namespace RFDDES {
namespace {

/// Rows without mass or diagonal, such as Lagrange multipliers, would be zero pivots at every shift.
bool needsPivoting(const RowPencil& pencil, int row) {
  constexpr double weakestPivot = 1e-4;  // Of the size of its row. Eliminating it loses four digits.
  if (pencil.rowScales.mass[row] > 0) return false;
  const Sparse& matrix = pencil.matrices.stiffness;
  for (Offset k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
    if (matrix.index[k] == row) return std::abs(matrix.value[k]) < weakestPivot * pencil.rowScales.stiffness[row];
  }
  return true;
}

/// Collective. Marks the rows and ghosts that stand above the root.
std::vector<int> setAside(const RowPencil& pencil, const Graph& graph) {
  // A dense row belongs to every separator, and slows down finding them. The second limit is that of AMD; the first
  // keeps it from taking the rows of small, full matrices.
  const double meanDegree = static_cast<double>(pencil.comm.total(graph.entries())) / pencil.size();
  const double dense = std::max(8 * meanDegree, 10 * std::sqrt(pencil.size()));
  std::vector<int> aside(pencil.rows());
  for (int i = 0; i < pencil.rows(); ++i) {
    aside[i] = static_cast<double>(graph[i].size()) > dense || needsPivoting(pencil, i) ? 1 : 0;
    if (pencil.form.complex && i % 2 == 1) aside[i] = aside[i - 1] |= aside[i];
  }
  return pencil.halo.extended(aside);
}

/// Collective. The rows that each rank gets whoever hosts the separators between the ranks.
std::vector<double> ownRows(const Comm& comm, const SeparatorTree& tree) {
  std::vector<double> rows(comm.size(), 0);
  for (const Position& position : tree.positions) {
    if (!tree.isShared(position, comm.size())) ++rows[rankOfPart(position.first, comm.size(), tree.parts)];
  }
  comm.sum(rows);
  return rows;
}

/// Collective. Each row goes with the first subdomain under the lowest branch that it touches. Between two ranks it
/// goes to either, and mostly to the one with fewer rows, which makes up for some of what the cuts have left uneven.
std::vector<int> hostsOf(const RowPencil& pencil, const Graph& graph, const SeparatorTree& tree) {
  const int ranks = pencil.comm.size();
  const std::vector<int> firsts =
      pencil.halo.extended(mapped(tree.positions, [](const Position& p) { return p.first; }));
  const std::vector<int> spans =
      pencil.halo.extended(mapped(tree.positions, [](const Position& p) { return p.span(); }));
  const std::vector<double> rows = ownRows(pencil.comm, tree);
  const double sharedEach = (pencil.size() - std::accumulate(rows.begin(), rows.end(), 0.0)) / ranks;
  const auto rankOf = [&](int row) { return rankOfPart(firsts[row], ranks, tree.parts); };
  const auto isShared = [&](int row) { return tree.isShared({firsts[row], firsts[row] + spans[row]}, ranks); };
  std::vector<int> hosts(pencil.rows());
  for (int i = 0; i < pencil.rows(); ++i) {
    int lowest = i;
    for (const int* j = graph[i].begin(); spans[lowest] > 1 && j != graph[i].end(); ++j) {
      if (spans[*j] < spans[lowest]) lowest = *j;
    }
    if (firsts[lowest] < 0) {
      hosts[i] = rankOfPart(pencil.globalNumber(i), tree.parts, pencil.size());
      continue;
    }
    const auto isAcross = [&](int j) { return !isShared(j) && rankOf(j) != rankOf(lowest); };
    const int* other = lowest == i ? graph[i].end() : std::find_if(graph[i].begin(), graph[i].end(), isAcross);
    if (other != graph[i].end()) {
      // If it took this share on all its sides, it would make up the difference.
      const double share = 0.5 + (rows[rankOf(lowest)] - rows[rankOf(*other)]) / (2 * sharedEach);
      if (evenlySpread(pencil.globalNumber(i)) < share) lowest = *other;
    }
    hosts[i] = firsts[lowest];
  }
  for (int i = 1; pencil.form.complex && i < pencil.rows(); i += 2) hosts[i] = hosts[i - 1];
  return hosts;
}

}  // namespace

bool SeparatorTree::isShared(const Position& position, int ranks) const {
  if (position.isAboveRoot()) return true;
  if (ranks == 1) return position.span() == parts && !position.isInterior();
  return rankOfPart(position.first, ranks, parts) != rankOfPart(position.end - 1, ranks, parts);
}

bool SeparatorTree::serves(const RowPencil& pencil) const {
  bool all = length(positions) == pencil.rows() && field == pencil.form.field();
  for (int i = 0; all && i < pencil.rows(); ++i) all = positions[i].isAboveRoot() || !needsPivoting(pencil, i);
  return !pencil.comm.any(!all);
}

SeparatorTree separate(const RowPencil& pencil, int parts) {
  SeparatorTree tree{parts, std::vector<Position>(pencil.rows(), Position::aboveRoot(parts)),
                     std::vector<int>(pencil.rows(), 0), pencil.form.field()};
  if (parts == 0) return tree;

  const Graph graph = adjacency(pencil.matrices.stiffness, pencil.matrices.mass, pencil.rows() + length(pencil.ghosts));
  Nodes nodes = findNodes(pencil, graph, setAside(pencil, graph));
  const std::vector<int> offsets = pencil.comm.offsets(nodes.graph.rows());
  const std::vector<Position> ofNodes = dissect(pencil.comm, std::move(nodes.graph), std::move(nodes.sizes), parts);

  std::vector<int> rows;
  for (int i = 0; i < pencil.rows(); ++i) {
    if (nodes.ofRow[i] >= 0) rows.push_back(i);
  }
  const Exchange fromNodes(pencil.comm, offsets, picked(nodes.ofRow, rows));
  for (const auto member : {&Position::first, &Position::end, &Position::place}) {
    const std::vector<int> values = fromNodes.extended(mapped(ofNodes, [&](const Position& p) { return p.*member; }));
    for (int k = 0; k < length(rows); ++k) tree.positions[rows[k]].*member = values[ofNodes.size() + k];
  }
  tree.hosts = hostsOf(pencil, graph, tree);
  return tree;
}

}  // namespace RFDDES
