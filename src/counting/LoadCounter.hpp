// The pencil K - lambda G of a buckling problem, as a view of the plain pencil -G - nu K, with nu = -1 / lambda.
//
// The solvers need a definite metric, so they work on the plain one. But load factors are spread like the eigenvalues
// of a vibrating body, and the values nu are not: they crowd towards 0, where those of infinite load factors lie. So
// all counting is done here, and only the finished subintervals are carried over.
#pragma once

#include <algorithm>
#include <optional>

#include "problem/Form.hpp"
#include "shifts/Counter.hpp"

namespace RFDDES {

/// Of the smallest ratio. No K that can be told from a singular one feels a load this small.
constexpr double negligibleLoad = 1e-24;

/// A count is origin() plus the load factors between 0 and a positive shift, or less those between a negative one and
/// 0.
class LoadCounter : public Counter {
 public:
  LoadCounter(Counter& plain, const Form& form);

  std::optional<long long> countWithLeeway(double shift, double side) override;
  /// The count beyond all load factors with the sign of `side`; nothing if G is singular to rounding.
  [[nodiscard]] std::optional<long long> countAtInfinity(double side) const;

  /// The count at a load of 0.
  [[nodiscard]] Inertia origin() const { return {0, plain_.size, {}}; }
  /// About the smallest magnitude of a load factor, or a few times more.
  [[nodiscard]] double firstLoad() const {
    return 1 / std::max(plain_.scales.largestValue, plain_.scales.largestRatio / 10);
  }
  /// For a count that is not at 0.
  [[nodiscard]] Inertia plainCount(const Inertia& count) const;

 private:
  Attempt attempt(double shift) override;
  /// What to add to an index here for that in the plain pencil, on the side of 0 that has this sign.
  [[nodiscard]] long long indexOffset(double side) const {
    return side > 0 ? form_.multipliers - plain_.size : -form_.multipliers - form_.held;
  }

  Counter& plain_;
  Form form_;
};

}  // namespace RFDDES
