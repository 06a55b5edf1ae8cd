// Checks what the ends of an interval have taken in, where they were too near an eigenvalue and had to move.
//
// A moved end is settled if it has taken in no more eigenvalues than lie within their leeway of it. Otherwise a solve
// goes by the values that it has computed.
#pragma once

#include <vector>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// The moved ends of one solve, whose list must outlive it. Every call is collective.
class MovedEnds {
 public:
  MovedEnds(Problem& problem, const std::vector<MovedEnd>& ends);

  /// Beyond an end that is not settled, a pair stays wanted only within its rounding level and its error. Returns how
  /// many have gone.
  long long dropOutsiders(Slice& slice);
  /// Makes it the reason of a report if rounding has blurred a count: that at the shift of a one-sided request in any
  /// case, and that at an end if the solve has failed.
  void blame(bool shiftIsBlurred, Report& report);

 private:
  /// It takes a factorisation, which most solves can do without.
  [[nodiscard]] bool hasSettled(const MovedEnd& end);

  Problem& problem_;
  const std::vector<MovedEnd>& ends_;
};

}  // namespace RFDDES
