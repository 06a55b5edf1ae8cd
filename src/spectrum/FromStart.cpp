#include "spectrum/FromStart.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {

std::optional<double> expectedReach(const Request& request, const Start& start) {
  if (!request.wantsSmallest() && !request.wantsNearest()) return std::nullopt;
  const int side = request.wantsSmallest() ? 1 : request.side;
  const bool mayBeBehind = request.wantsSmallest() && !request.form.buckling;
  std::vector<double> distances;
  for (const double estimate : start.estimates) {
    const double offset = (request.form.buckling ? -1 / estimate : estimate) - request.target;
    if (side * offset >= 0 || mayBeBehind) distances.push_back(side != 0 ? side * offset : std::abs(offset));
  }
  const long long count = request.count.value();
  if (length(distances) < count) return std::nullopt;
  std::sort(distances.begin(), distances.end());
  const double last = distances[count - 1];
  // Eigenvectors from elsewhere in the spectrum are all about equally far away.
  if (!start.repeatsRequest && distances[0] > last / 2) return std::nullopt;

  // This share of the mean spacing keeps the count clear of the last eigenvalue, and mostly under the next.
  constexpr double margin = 0.2137;
  const double width = std::max(last - distances[0], std::abs(last) / 10);
  const double reach = last + margin * width * request.form.copies() / static_cast<double>(count);
  return std::isnormal(reach) ? std::optional(reach) : std::nullopt;
}

std::optional<Selection> presumeLowest(Shifts& shifts, const Request& request, const Start& start, double widest) {
  // The ends of the request, between which the plain pencil has the same eigenvalues in the same order.
  const bool buckling = request.form.buckling;
  const bool goesUp = request.side > 0 || request.wantsSmallest() || (request.side == 0 && !buckling);
  if (start.modes.size() == 0 || (request.count && !(request.reach && goesUp))) return std::nullopt;
  double floor = !request.count ? request.lower : request.wantsSmallest() && !buckling ? -infinity : request.target;
  double top = request.count ? request.target + *request.reach : request.upper;
  if (!start.isLowest.value_or(shifts.scales.massDefinite && floor <= 0)) return std::nullopt;
  if (buckling) {
    if (floor < 0) return std::nullopt;
    floor = -1 / std::abs(floor);
    top = -1 / top;
  }

  // An eigenvalue beside the lower end of the request needs a count there.
  constexpr double room = 0.1;
  const std::vector<double>& values = start.modes.values;
  const double first = *std::min_element(values.begin(), values.end());
  const double bottom = std::max((floor + first) / 2, first - room * (top - first));
  const bool hasOneScale = buckling ? top < 0 && bottom / top < widest : !mayBeLoose(shifts, std::max(top, -bottom));
  if (!(first < top && first - bottom > perturbation * (top - first) && hasOneScale)) return std::nullopt;

  const std::optional<Inertia> upper =
      shifts.withFactors(Shifts::Use::solve, [&] { return shifts.tryCount(top).result; });
  const long long expected =
      request.form.copies() * std::count_if(values.begin(), values.end(), [&](double value) { return value < top; });
  if (!upper || upper->below < request.count.value_or(1) || upper->below > expected + cheapSurplus(expected)) {
    return std::nullopt;
  }
  const Inertia lower{bottom, 0, std::vector<int>(upper->interiorBelow.size()), first - bottom};
  Selection selection({{lower, *upper}}, {0, request.count.value_or(upper->below)});
  selection.subintervals[0].isPresumed = true;
  selection.startShift = top;
  return selection;
}

}  // namespace RFDDES
