// The steps that RF-DDES and AMLS share. Every function is collective.
#pragma once

#include <memory>
#include <vector>

#include "method/Task.hpp"
#include "projection/ReducedPencil.hpp"

namespace RFDDES {

/// B_sigma = L D L', with S(sigma) and S'(sigma).
struct StaticCondensation {
  explicit StaticCondensation(const Task& task);

  [[nodiscard]] double shift() const { return factor->inertia.shift; }
  /// An empty basis for one subdomain of this rank. Not collective.
  [[nodiscard]] InteriorBasis emptyBasis(const Task& task, int subdomain) const;

  std::shared_ptr<SplitShiftedFactor> factor;
  std::vector<Condensation> subdomains;
};

/// The `count` pairs of the projected pencil nearest to a value, or all if it has fewer.
Modes nearestModes(const Task& task, const ReducedPencil& reduced, double value, long long count);

/// The pairs of the projected pencil in the subinterval; without refinement, as many as the subinterval counts.
Modes ritzPairs(const Task& task, const ReducedPencil& reduced);

/// As many Ritz pairs as the subinterval counts, with the interface part confined to the span of `interfaceBasis`. This
/// is the paper's dense Rayleigh-Ritz step.
Modes confinedRitzPairs(const Task& task, const ReducedPencil& reduced, const View& interfaceBasis);

}  // namespace RFDDES
