#include "lanczos/Density.hpp"

#include "kernels/Random.hpp"
#include "lanczos/BlockLanczos.hpp"
#include "tuning/RunCosts.hpp"

namespace RFDDES {
namespace {

/// The guess scatters by the square root of 2 / (samples x count).
constexpr int samples = 16;

/// For random signs g and a diagonal D, the mean of (x' D g) (x' M D^-1 g) is x' M x, which is 1 for each eigenvector.
/// This gives that product for each Ritz vector, and so the count by inertia that it stands for.
std::vector<double> multiplicities(const Pencil& pencil, const BlockLanczos<double>& lanczos, const RitzPairs& ritz,
                                   const Dense& signs) {
  const std::vector<double> roots = mapped(pencil.massDiagonal, [](double mass) { return std::sqrt(mass); });
  const Dense inverse = clone(signs);
  scaleRows(inverse, mapped(roots, [](double root) { return root > 0 ? 1 / root : 0; }));
  scaleRows(signs, mapped(roots, [](double root) { return root / samples; }));
  return forEachNumber(pencil.field,
                       columnDots(transposed(lanczos.innerProductsWith(ritz, signs)),
                                  transposed(lanczos.innerProductsWith(ritz, pencil.times(massOnly, inverse)))));
}

struct Point {
  double distance;  ///< From the shift, over the unit of the operator.
  double count;
};

/// Each step adds one node to the quadrature of each sample, so the Ritz values come in groups. The count at a group
/// lies between those before and after it (Chebyshev and Markov); both grow geometrically, so this takes that mean.
std::vector<Point> staircase(const RitzPairs& ritz, const std::vector<double>& weights, Field field) {
  constexpr double converged = 0.05;  // A pair with this relative residual is one eigenvector, whatever its sample.
  std::vector<Point> points;
  double before = 0;
  for (int end = length(weights); end >= samples && ritz.values[end - samples] > 0; end -= samples) {
    double weight = 0;
    double logarithms = 0;
    for (int j = end - samples; j < end; ++j) {
      const double own = ritz.residuals[j] < converged * ritz.values[j] ? partsOf(field) : std::abs(weights[j]);
      weight += own;
      logarithms -= own * std::log(ritz.values[j]);
    }
    points.push_back({std::exp(logarithms / weight), before > 0 ? std::sqrt(before * (before + weight)) : weight / 2});
    before += weight;
  }
  return points;
}

}  // namespace

std::optional<ValueGuess> guessValue(Shifts& shifts, double shift, double count) {
  const Pencil& pencil = shifts.pencil;
  // The nodes of a quadrature crowd at its ends as the square of their number.
  const int steps = static_cast<int>(3 + std::sqrt(count) / 4);
  constexpr double sparedCounts = 2.5;
  if (basisCost(pencil, (steps + 1) * samples) > sparedCounts * factorCost(pencil)) return std::nullopt;
  const Shifts::Factor factor = shifts.factorNear(shift, -shifts.stepOff(shift, 0), Shifts::Use::iteration);
  const double unit = std::abs(factor->inertia.nearest);
  if (!std::isnormal(unit)) return std::nullopt;

  const auto invert = [&](const View& x) {
    factor->solve(x);
    scale(x, unit);
  };
  const Dense signs = Random(0, pencil.comm.rank()).signs(pencil.rows(), samples);
  constexpr double overlap = 1e-8;  // Far less than the guess could feel.
  BlockLanczos<double> lanczos(pencil, invert, {}, signs, overlap);
  for (int k = 0; k < steps && lanczos.canGrow(); ++k) lanczos.step();
  if (lanczos.size() < 2 * samples) return std::nullopt;
  const RitzPairs ritz = lanczos.ritzPairs();
  const std::vector<Point> points = staircase(ritz, multiplicities(pencil, lanczos, ritz, signs), pencil.field);
  if (points.size() < 2) return std::nullopt;

  const auto above =
      std::find_if(points.begin() + 1, points.end() - 1, [&](const Point& p) { return p.count > count; });
  const Point& below = above[-1];
  const double power = std::log(above->distance / below.distance) / std::log(above->count / below.count);
  const double value = factor->inertia.shift + unit * below.distance * std::pow(count / below.count, power);
  if (!(value > 0 && std::isfinite(value))) return std::nullopt;
  // The eigenvalues of a solid grow as the power 2/3 of their number, and those of a beam as the fourth.
  return ValueGuess{value, std::clamp(power, 2.0 / 3, 4.0)};
}

}  // namespace RFDDES
