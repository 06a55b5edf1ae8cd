#include "pencil/Decomposition.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "kernels/Migration.hpp"
#include "pencil/Distribution.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Collective. Numbers the unknowns that are not condensed rank by rank.
void numberShared(const Comm& comm, Interface& interface) {
  const std::vector<int> offsets = comm.offsets(interface.owned - interface.condensed());
  std::vector<int> numbers(interface.owned);
  std::iota(numbers.begin(), numbers.end(), offsets[comm.rank()] - interface.condensed());
  numbers = interface.halo.extended(numbers);
  interface.sharedNumbers.assign(numbers.begin() + interface.condensed(), numbers.end());
  interface.sharedSize = offsets.back();
}

/// Collective. For a pencil that is all interface.
SchurOrder orderOfWhole(const Comm& comm, const Interface& interface) {
  const Graph graph = adjacency(interface.matrices.stiffness, interface.matrices.mass, interface.touched());
  std::vector<int> rows;
  std::vector<int> columns;
  for (int i = 0; i < graph.rows(); ++i) {
    for (const int j : graph[i]) {
      if (j < i) continue;
      rows.push_back(interface.sharedNumbers[i]);
      columns.push_back(interface.sharedNumbers[j]);
    }
  }
  return schurOrder(comm, interface.size, rows, columns);
}

/// Collective. `positions` are those of the shared unknowns that this rank owns.
SharedTree treeOfShared(const Decomposition& decomposition, const std::vector<Position>& positions) {
  const Interface& interface = decomposition.interface;
  const int ranks = decomposition.comm.size();
  const int parts = decomposition.parts();
  std::vector<int> depths(interface.condensed());
  for (const Position& position : positions) {
    const auto rankOf = [&](int part) { return rankOfPart(part, ranks, parts); };
    depths.push_back(position.isAboveRoot() ? SharedUnknown::pivoted
                     : position.span() == parts
                         ? 0
                         : SharedUnknown::depthOf(rankOf(position.first), rankOf(position.end - 1), ranks));
  }
  depths = interface.halo.extended(depths);
  return {decomposition.comm, mapped(sequence(length(interface.sharedNumbers)), [&](int k) {
            return SharedUnknown{depths[interface.condensed() + k], interface.sharedNumbers[k]};
          })};
}

}  // namespace

Decomposition::Decomposition(const RowPencil& pencil, std::shared_ptr<Analysis> sharedAnalysis)
    : comm(pencil.comm), analysis(std::move(sharedAnalysis)) {
  const std::vector<Position> sharedPositions = distribute(pencil, *this);
  if (!fits) return;
  numberShared(comm, interface);
  if (!analysis->complete) {
    comm.together([&] {
      if (parts() > 0) analysis->shared = treeOfShared(*this, sharedPositions);
      if (parts() == 0) analysis->whole = std::make_shared<SchurOrder>(orderOfWhole(comm, interface));
    });
    analysis->complete = true;
  }

  const auto count = [&](const FrontTree& real) {
    const FrontTree& tree = real.factored();
    const int parts = partsOf(analysis->tree.field);
    factorFlops += parts * parts * tree.flops();
    factorEntries += parts * static_cast<double>(tree.factorEntries());
  };
  count(*interface.tree);
  for (const Subdomain& subdomain : subdomains) count(*subdomain.tree);
  sharedFlops = analysis->shared ? analysis->shared->factorFlops : analysis->whole->factorFlops;
  sharedEntries = analysis->shared ? analysis->shared->factorEntries : analysis->whole->factorEntries;
  factorFlops = comm.sum(factorFlops) + sharedFlops;
  factorEntries = comm.sum(factorEntries) + sharedEntries;
}

std::vector<int> inputNumbers(const RowPencil& input, const Decomposition& decomposition) {
  const std::vector<int> own = input.globalNumbers();
  std::vector<double> numbers(own.begin(), own.end());
  const Dense moved = zeros(decomposition.rows(), 1);
  decomposition.toInput.addBack({numbers.data(), input.rows(), 1, 1}, moved);
  return {moved.data, moved.row(moved.rows)};
}

}  // namespace RFDDES
