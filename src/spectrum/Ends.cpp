#include "spectrum/Ends.hpp"

#include <algorithm>
#include <utility>

#include "counting/LoadCounter.hpp"

namespace RFDDES {

MovedEnds::MovedEnds(Problem& problem, const std::vector<MovedEnd>& ends) : problem_(problem), ends_(ends) {}

long long MovedEnds::dropOutsiders(Slice& slice) {
  const Form& form = problem_.input().form;
  const int before = length(slice.wanted);
  for (const MovedEnd& end : ends_) {
    const auto isOutside = [&](int j) {
      const Quality& quality = slice.qualities[j];
      const double value = slice.modes.values[j];
      const double doubt = quality.bound + Accuracy::levelOf(quality.rounding);
      if (form.buckling) return end.outward * (-1 / value - end.endpoint) > doubt / square(value);
      return end.outward * (value - end.endpoint) > doubt;
    };
    std::vector<int> inside = slice.wanted;
    inside.erase(std::remove_if(inside.begin(), inside.end(), isOutside), inside.end());
    if (inside.size() < slice.wanted.size() && !hasSettled(end)) slice.wanted = std::move(inside);
  }
  const int dropped = before - length(slice.wanted);
  slice.certified -= dropped;
  return dropped;
}

void MovedEnds::blame(bool shiftIsBlurred, Report& report) {
  if (shiftIsBlurred) {
    report.reason =
        "Eigenvalues crowd so closely at the shift that the count had to pass over some. Move it into a gap.";
  } else if (!report.converged &&
             !std::all_of(ends_.begin(), ends_.end(), [this](auto& end) { return hasSettled(end); })) {
    report.reason =
        "Rounding blurs the count at an end of the interval, so the solver had to seek eigenvalues beyond "
        "it. Look for very thin or very stiff elements. " +
        report.reason;
  } else {
    return;
  }
  report.converged = false;
  report.certifiedCount = -1;
}

bool MovedEnds::hasSettled(const MovedEnd& end) {
  LoadCounter loads(problem_.shifts(), problem_.input().form);
  return problem_.input().form.buckling ? isSettled(loads, end) : isSettled(problem_.shifts(), end);
}

}  // namespace RFDDES
