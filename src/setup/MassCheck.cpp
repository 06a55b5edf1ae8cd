#include "setup/MassCheck.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "RFDDES_Errors.hpp"
#include "kernels/Random.hpp"
#include "setup/NodalMass.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

// These are eigenvalues of M scaled to a unit diagonal.

/// Matrices that were once in a file of seven digits are singular or indefinite by this much, whatever was done to them
/// since.
constexpr double leastMargin = 1e-6;
/// The least that a factorisation can tell from zero with ease.
constexpr double leastNoise = 1e-12;

Dense absoluteRowSums(const Pencil& pencil) {
  const Dense ones(pencil.rows(), 1);
  fill(ones, 1);
  return pencil.times({0, 1, true}, ones);
}

constexpr int samples = 8;
using Sums = std::array<double, samples>;

/// Collective. Adds up what term(i, j) returns for each row i and sample j, in one pass over the rows.
template <class Term>
Sums sumOverRows(const Pencil& pencil, const Term& term) {
  const Strips strips(pencil.rows(), 3 * samples);
  std::vector<Sums> parts(strips.count());
  parallelFor("RFDDES::Input::checkMass", strips.count(), [&](int strip) {
    Sums sums{};
    for (int i = strips.first(strip), end = i + strips.height(strip); i < end; ++i) {
      RFDDES_INDEPENDENT
      for (int j = 0; j < samples; ++j) sums[j] += term(i, j);
    }
    parts[strip] = sums;
  });
  Sums total{};
  for (const Sums& part : parts) std::transform(part.begin(), part.end(), total.begin(), total.begin(), std::plus<>());
  pencil.comm.sum(total.data(), samples);
  return total;
}

/// Whether conjugate gradients show that M - margin diag(M) is definite apart from its zero rows, for less than the
/// price of factoring it.
///
/// While all its steps have positive curvature, it shrinks no part of the residual along an eigenvector whose value is
/// not positive. A random load has less than r of a given unit vector with a chance of at most 1.42 r (Ball, Proc. AMS
/// 97, 1986). So eight residuals below 0.03 miss such a vector once in 1e11 times.
bool isClearlyDefinite(const SplitPencil& pencil, double margin) {
  constexpr double converged = 0.03;
  constexpr double stepFlops = 1500;  // On each row: the operations of a factorisation that take as long as a step.
  const double mostSteps = pencil.factorFlops / static_cast<double>(pencil.size) / stepFlops;
  constexpr int firstReview = 10;  // So many steps show a rate.
  if (mostSteps < firstReview) return false;

  const std::vector<double>& mass = pencil.decomposition.rowScales.mass;
  const Dense sums = absoluteRowSums(pencil);
  bool lacksDiagonal = false;
  for (int i = 0; i < pencil.rows(); ++i) lacksDiagonal = lacksDiagonal || (mass[i] == 0 && sums(i, 0) > 0);
  if (pencil.comm.any(lacksDiagonal)) return false;

  const std::vector<double> inverses = mapped(mass, [](double entry) { return entry > 0 ? 1 / entry : 0; });
  const auto largest = [&](const Sums& values) {
    return pencil.comm.max(std::sqrt(*std::max_element(values.begin(), values.end())));
  };
  // The residual is held divided by the diagonal, which makes it the preconditioned one.
  const Dense residual = Random(2, pencil.comm.rank()).block(pencil.rows(), samples);
  scaleRows(residual, mapped(inverses, [](double inverse) { return std::sqrt(inverse); }));
  const Dense direction = clone(residual);
  const Dense image(pencil.rows(), samples);
  Sums squares = sumOverRows(pencil, [&](int i, int j) { return mass[i] * square(residual(i, j)); });
  const double first = largest(squares);
  for (int step = 1;; ++step) {
    pencil.apply(massOnly, direction, image);
    Sums factors = sumOverRows(pencil, [&](int i, int j) {
      image(i, j) = inverses[i] * image(i, j) - margin * direction(i, j);
      return mass[i] * direction(i, j) * image(i, j);
    });
    if (pencil.comm.any(!std::all_of(factors.begin(), factors.end(), [](double c) { return c > 0; }))) return false;
    for (int j = 0; j < samples; ++j) factors[j] = squares[j] / factors[j];
    const Sums before = std::exchange(squares, sumOverRows(pencil, [&, factors](int i, int j) {
                                        residual(i, j) -= factors[j] * image(i, j);
                                        return mass[i] * square(residual(i, j));
                                      }));
    const double now = largest(squares);
    if (now < converged) return true;
    // The first steps gain the most, so this gives up only where the rest could not do it in time.
    if (step >= firstReview && !(std::log(first / now) / step > std::log(first / converged) / mostSteps)) return false;
    for (int j = 0; j < samples; ++j) factors[j] = squares[j] / before[j];
    Strips(pencil.rows(), 2 * samples).forEach([&, factors](int top, int height) {
      for (int i = top; i < top + height; ++i) {
        RFDDES_INDEPENDENT
        for (int j = 0; j < samples; ++j) direction(i, j) = residual(i, j) + factors[j] * direction(i, j);
      }
    });
  }
}

/// The negative eigenvalues of M + multiple diag(M), with its zero rows left out; nothing if that is singular.
std::optional<long long> negativesWith(const SplitPencil& pencil, double multiple) {
  const RowScales& row = pencil.decomposition.rowScales;
  const Dense sums = absoluteRowSums(pencil);
  std::vector<double> diagonal(row.mass.size());
  for (int i = 0; i < pencil.rows(); ++i) {
    // A row that should be zero may hold what cancellation left of masses that suit its stiffness.
    const double leftover = 1e-8 * std::min(1.0, row.stiffness[i] / pencil.scales.typicalRatio);
    diagonal[i] = sums(i, 0) == 0 ? 1 : multiple * row.mass[i] + (multiple > 0 ? leastMargin * leftover : 0);
  }
  return negativesOf(pencil.decomposition, {0, 1, diagonal.data()});
}

}  // namespace

Scales checkMass(const RowPencil& input, const SplitPencil& pencil) {
  Scales scales = pencil.scales;
  scales.massNoise = 0;
  if (scales.massDominant) return scales;
  // Rounding moves an eigenvalue by at most the error of an entry times a row sum.
  constexpr double rowSum = 8;
  const double noise = std::max(leastNoise, rowSum * input.scales.entryError);
  const double margin = std::max(leastMargin, noise);
  const std::unique_ptr<SplitPencil> nodal = nodalMass(input, pencil.decomposition.analysis->tree);
  const SplitPencil& smallest = nodal ? *nodal : pencil;
  // Solid elements have a floor of a tenth and more, and the higher it is known to be, the fewer pairs need a solve to
  // be measured. A factorisation for one direction is cheap enough to risk.
  const double usualFloor = std::max(margin, 1e-2);
  const bool isUsual = isClearlyDefinite(smallest, usualFloor) || (nodal && negativesWith(smallest, -usualFloor) == 0);
  if (isUsual || negativesWith(smallest, -margin) == 0) {
    const std::vector<double>& mass = pencil.decomposition.rowScales.mass;
    scales.massDefinite = !pencil.comm.any(std::count(mass.begin(), mass.end(), 0.0) > 0);
    scales.massFloor = !scales.massDefinite ? 0 : isUsual ? usualFloor : margin;
    return scales;
  }
  scales.massNoise = noise;
  std::optional<long long> negatives = negativesWith(pencil, noise);
  if (negatives != 0 && noise < margin) negatives = negativesWith(pencil, scales.massNoise = margin);
  if (negatives == 0) return scales;
  if (pencil.decomposition.parts() > 0) throw UnstableDecomposition();
  throw InputError(
      text("M is not positive semidefinite: it has ", negatives ? text(*negatives / input.form.copies(), " ") : "",
           "negative eigenvalue", negatives == input.form.copies() ? "" : "s",
           R"(. If A is positive definite, this is a buckling problem: use --buckling, or set "Problem Type".)"));
}

}  // namespace RFDDES
