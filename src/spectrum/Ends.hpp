// Checks what the ends of an interval have taken in, where they were too near an eigenvalue and had to move.
//
// A moved end is settled if it has taken in no more eigenvalues than lie within their leeway of it. Otherwise a count
// is only known to lie between two numbers, and a solve goes by the values that it has computed.
#pragma once

#include <optional>
#include <vector>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Collective. The least and the most eigenvalues that the interval of a subinterval may hold. Throws
/// UnstableDecomposition if pivoting may tell more.
Range countBetween(const Pencil& pencil, const CountedSubinterval& subinterval, bool mayPivot);

/// The moved ends of one solve. Every call is collective.
class MovedEnds {
 public:
  MovedEnds(const Problem& problem, const std::vector<MovedEnd>& ends);

  /// Beyond an end that is not settled, a pair stays wanted only within its rounding level and its error. Returns how
  /// many have gone.
  long long dropOutsiders(Slice& slice);
  [[nodiscard]] bool areSettled();

 private:
  [[nodiscard]] bool hasSettled(int end);

  const Problem& problem_;
  std::vector<MovedEnd> ends_;
  std::vector<std::optional<bool>> settled_;  ///< It takes a factorisation, which most solves can do without.
};

}  // namespace RFDDES
