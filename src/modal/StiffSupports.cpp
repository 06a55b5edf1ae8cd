#include "modal/StiffSupports.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "io/Collective.hpp"

namespace RFDDES {
namespace {

double diagonalOf(const LocalRows& matrix, int row) {
  const int* first = matrix.columns.data() + matrix.starts[row];
  const int* last = matrix.columns.data() + matrix.starts[row + 1];
  const int* found = std::lower_bound(first, last, matrix.range.begin + row);
  return found != last && *found == matrix.range.begin + row ? matrix.values[found - matrix.columns.data()] : 0;
}

}  // namespace

std::optional<double> shiftBelowSupports(const LocalRows& stiffness, const LocalRows* mass, MPI_Comm comm) {
  // How many of the ratios K_ii / M_ii have each binary exponent.
  constexpr int middle = std::numeric_limits<double>::max_exponent;
  std::vector<int> counts(2 * middle);
  bool hasMultipliers = false;
  for (int row = 0; row < stiffness.range.size(); ++row) {
    const double k = diagonalOf(stiffness, row);
    const double m = mass == nullptr ? 1 : diagonalOf(*mass, row);
    if (k > 0 && m > 0 && std::isnormal(k / m)) ++counts[middle + std::ilogb(k / m)];
    hasMultipliers |= k <= 0 && m == 0 && stiffness.starts[row + 1] > stiffness.starts[row];
  }
  MPI_Allreduce(MPI_IN_PLACE, counts.data(), 2 * middle, MPI_INT, MPI_SUM, comm);
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  const auto exponentOf = [&](int nth) {
    return static_cast<int>(std::lower_bound(counts.begin(), counts.end(), nth) - counts.begin()) - middle;
  };
  // The eigenvalues of a mesh end within about 2^8 of its usual ratio, and a useful penalty lies 2^33 above it or more.
  // A shift at 2^23 tells both apart to a thousandth of the little mass that is near either end.
  constexpr int toShift = 23;
  constexpr int toPenalties = 33;
  const int usual = exponentOf((counts.back() + 1) / 2);
  const bool hasSupports = !onEveryRank(comm, !hasMultipliers) || exponentOf(counts.back()) >= usual + toPenalties;
  if (!hasSupports || counts.back() == 0) return std::nullopt;
  return std::ldexp(1.0, usual + toShift);
}

}  // namespace RFDDES
