#include "tuning/FactorMemory.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "pencil/InterfaceFactor.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// The entries of all their arrays, at the peak. A Hermitian Schur complement is then doubled.
double workspaceOf(const FrontTree& whole) {
  const FrontTree& tree = whole.factored();
  Offset most = (whole.complex() != nullptr ? 3 : 1) * Stairs{tree.kept()}.entries();
  for (const Front& front : tree.fronts()) most = std::max(most, front.live);
  return static_cast<double>(tree.smallEntries() + most);
}

/// The same for the fronts between ranks: one with what it is assembled from.
double workspaceOf(const SharedTree& tree, double ownBlock) {
  double most = 0;
  double below = ownBlock;
  for (auto front = tree.fronts().rbegin(); front != tree.fronts().rend(); ++front) {
    const Tiling& tiling = front->tiling;
    const double own = square(static_cast<double>(tiling.size())) / 2 / (tiling.gridRows * tiling.gridColumns);
    most = std::max(most, own + std::exchange(below, own));
  }
  return most;
}

double sumOfLargest(std::vector<double> sizes, int count) {
  std::sort(sizes.begin(), sizes.end(), std::greater<>());
  return std::accumulate(sizes.begin(), sizes.begin() + std::min(count, length(sizes)), 0.0);
}

}  // namespace

FactorMemory::FactorMemory(const Decomposition& decomposition) {
  const Comm& comm = decomposition.comm;
  const double shared = decomposition.sharedEntries / comm.size();
  if (!decomposition.analysis->shared) {
    constexpr double withWorkspace = 1.5;  // MUMPS stores square fronts, and keeps room for delayed pivots.
    factor = rounded = sizeof(double) * shared;
    fronts = peak = fixed = withWorkspace * factor;
    return;
  }

  // All of this counts real numbers.
  const double parts = partsOf(decomposition.analysis->tree.field);
  double subdomains = 0;
  std::vector<double> workspaces;
  std::vector<double> results;
  for (const Subdomain& subdomain : decomposition.subdomains) {
    const double entries = parts * static_cast<double>(subdomain.tree->factored().factorEntries());
    subdomains += entries;
    workspaces.push_back(parts * workspaceOf(*subdomain.tree));
    results.push_back(entries + static_cast<double>(Stairs{subdomain.boundary()}.entries()));
  }
  // Threads work on several at once, and store them before any can go to disk.
  const double inWork =
      sumOfLargest(workspaces, threadCount()) + (threadCount() > 1 ? sumOfLargest(results, subdomainsAtOnce()) : 0);
  const FrontTree& whole = *decomposition.interface.tree;
  const FrontTree& tree = whole.factored();
  const double local = subdomains + parts * static_cast<double>(tree.factorEntries());
  const double top = workspaceOf(*decomposition.analysis->shared, static_cast<double>(Stairs{whole.kept()}.entries()));
  // The subdomains come as the fronts need them, so about in step with those.
  double most = local + std::max(top, inWork);
  for (const Front& front : tree.fronts()) {
    const double done = static_cast<double>(front.first + front.pivots) / tree.eliminated();
    most = std::max(most, done * subdomains + inWork +
                              parts * static_cast<double>(front.factor + front.live + tree.smallEntries()));
  }
  factor = sizeof(double) * comm.max(local + shared);
  rounded = comm.max(sizeof(float) * local + sizeof(double) * shared);
  fronts = sizeof(double) * comm.max(std::max(parts * workspaceOf(whole) + inWork, top));
  peak = sizeof(double) * comm.max(most);
}

}  // namespace RFDDES
