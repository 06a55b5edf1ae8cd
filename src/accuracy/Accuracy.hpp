// What "converged" demands of an eigenpair. Every tolerance of the solver is derived here, from the backward error T.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "interior/ExpansionGoal.hpp"
#include "lanczos/SearchGoal.hpp"
#include "problem/RowPencil.hpp"
#include "support/Numbers.hpp"
#include "tuning/ReductionGoal.hpp"

namespace RFDDES {

/// What is known of one pair (lambda, x), from its residual r and from z = (A - sigma M)^-1 r.
///
/// With d = lambda - sigma, and z_i the part of z along the eigenvector of lambda_i, the error of lambda is
///
///     r' z + d z' M z + d^2 sum of z_i^2 / (lambda_i - lambda).
///
/// The first two terms are measured. The sum is bounded in two parts: over the eigenvalues outside the subinterval,
/// whose distance inertia has shown, and over those inside, whose vectors are at hand.
///
/// Where accuracy/ShortCuts.hpp bounds the errors closely enough, they are those bounds, and there is no z.
struct Quality {
  double backwardError = 0;
  double error = 0;        ///< |r' z| + |d| z' M z. Unlike r, it does not depend on the units of the unknowns.
  double vectorError = 0;  ///< The M norm of z.
  double vectorNoise = 0;  ///< About what rounding in r alone makes of that.
  /// The same relative to x, or in the norm of diag(A) if that is more. Where it is not small, x is no eigenvector at
  /// all, and the terms of the estimate may cancel.
  double drift = 0;
  double residual = 0;     ///< |d| |z|: the part of r along the eigenvectors nearby.
  double rounding = 0;     ///< See Accuracy::rounding().
  int block = 0;           ///< The same for the pairs that were measured together.
  double heldError = 0;    ///< How far rounding in the rows that are held may have moved the eigenvalue.
  double blockMixing = 0;  ///< The pollution by those.

  double orthogonality = 0;  ///< Its largest entry in |X' M X - I|.
  double bound = 0;          ///< On the whole error of lambda.
};

struct Accuracy {
  double backwardError = 1e-8;
  /// Values that an eigenvalue must not seem to cross: the ends of its subinterval.
  std::vector<double> edges;
  /// An aim for each vector's error in the M norm, for vectors that will not be orthogonalised against all others.
  /// Rounding may hide whether it is met, so their overlaps are sampled afterwards, and only those decide.
  double vectorError = infinity;
  double massGrowth = 1;  ///< As in Scales.
  /// An aim for |r| / (|lambda| |M| |x|), or 0 for none. It is no promise: pairs are corrected only while that helps.
  double relativeResidual = 0;

  /// The promises. Below 1e-12, orthogonality is lost in the rounding of the products that would show it.
  [[nodiscard]] double promisedError() const { return backwardError / 10; }
  [[nodiscard]] double orthogonality() const { return std::clamp(backwardError / 10, 1e-12, 1e-6); }

  /// The measured terms of an eigenvalue's relative error get a third of the promise, and leave the rest to the sum.
  [[nodiscard]] double relativeError() const { return promisedError() / 3; }
  /// The solver aims at orthogonality(), but cannot promise more than rounding the entries of M leaves.
  [[nodiscard]] double promisedOverlap() const { return std::max(orthogonality(), 10 * epsilon * massGrowth); }
  /// The entries of X' M X - I that pass. Normalising and joining slices may add the rest.
  [[nodiscard]] double allowedOverlap() const { return 0.8 * promisedOverlap(); }
  /// A change to them that fits in that rest many times, once for each slice.
  [[nodiscard]] double negligibleOverlap() const { return orthogonality() / 100; }
  /// What a vector may keep of those of other slices, as a length. Sums with random signs are a few times that.
  [[nodiscard]] double sparedOverlap() const { return orthogonality() / 6; }
  /// For vectors that never meet, and of which only some rows are kept. Rounding in a stiff pencil keeps those from the
  /// promise, and an overlap changes their values in the second order only.
  [[nodiscard]] double harmlessOverlap() const { return std::sqrt(promisedOverlap()); }

  /// Eigenvalues that are this close, relatively, can stand for each other.
  [[nodiscard]] double clusterWidth() const { return promisedError() / 2; }

  /// The promise also allows the rounding level 10 epsilon size, where size = |x|' (|A| + |lambda| |M|) |x|. This is a
  /// fifth of it: two fifths go to the error, and the rest to the rounding in the Rayleigh quotient itself.
  [[nodiscard]] static double rounding(double size, const Scales& scales) {
    return std::max(2 * epsilon * size, zeroLevel(scales) / 2);
  }
  [[nodiscard]] static double levelOf(double rounding) { return 5 * rounding; }
  /// A value below this is returned as 0. It is a 25th of the rounding level of any vector on rows with a diagonal, so
  /// it decides only for zero eigenvalues that rounding cannot move, which no relative error could describe.
  [[nodiscard]] static double zeroLevel(const Scales& scales) { return 0.4 * epsilon * scales.smallestRatio; }
  [[nodiscard]] double distanceToEdges(double value) const;
  /// Whether an overrated rounding could take a value past the promise, so that it must be computed exactly.
  [[nodiscard]] bool roundingMatters(double value, double rounding) const;

  /// What Quality::error and Quality::bound may be.
  [[nodiscard]] double allowedError(double value, double rounding) const;
  [[nodiscard]] double allowedBound(double value, double rounding) const;
  /// At most 1 for a pair that is accurate enough. It is about linear in the error of the vector.
  [[nodiscard]] double shortfall(double value, const Quality& quality) const;
  /// The same for `relativeResidual`. It is 0 where the aim lies below what rounding leaves of a residual.
  [[nodiscard]] double residualShortfall(double value, const Quality& quality, const Scales& scales) const;

  /// For slices that will be joined. With `apart`, some are handed over before they can meet the later ones.
  [[nodiscard]] Accuracy forSlices(bool apart) const;
  /// For another try at slices that did not stand being joined: a vector may collect the errors of hundreds of others.
  [[nodiscard]] Accuracy forSlicesAgain() const { return withTolerance(backwardError / 30); }
  /// For another try at pairs that met the goal of Lanczos, and yet could not be shown to be accurate.
  [[nodiscard]] Accuracy stricter() const;
  /// What Lanczos must reach for its pairs to pass. It forms no vector until it stops, so it takes x' |A| x to be
  /// `ratio`.
  [[nodiscard]] SearchGoal searchGoal(const Scales& scales, double ratio) const;
  /// The SearchGoal::angle at which the vectors of different runs are orthogonal by themselves.
  [[nodiscard]] double angleApart() const { return std::max(orthogonality(), 1e-10); }
  /// Why single precision cannot serve for eigenvalues up to `radius` from a shift; null if it can. Without a radius,
  /// why it cannot for any.
  [[nodiscard]] const char* againstSingle(const Scales& scales, std::optional<double> radius = std::nullopt) const;
  /// Completes the goal of one of so many subdomains, of which the shift and the range are given.
  [[nodiscard]] ExpansionGoal expansionGoal(const Scales& scales, int subdomains, ExpansionGoal goal) const;
  /// For bases from samples. The largest eigenvalue is `nearness` times its distance from the shift, and a rough error
  /// of relative energy e gives a backward error of about sqrt(e softness).
  [[nodiscard]] ReductionGoal reductionGoal(double nearness, double softness) const;
  /// For Lanczos on the pencil that is projected on those bases, whose eigenvalues are reciprocals.
  [[nodiscard]] SearchGoal reciprocalGoal() const;
  /// The residual that a Ritz pair of a filter with this radius may have.
  [[nodiscard]] double filterResidual(const Scales& scales, double radius) const;

 private:
  [[nodiscard]] Accuracy withTolerance(double tolerance) const {
    return {tolerance, edges, vectorError, massGrowth, relativeResidual};
  }
  /// `relativeResidual` as a backward error, where |A| / |M| is `norm`.
  [[nodiscard]] double residualAim(double value, double norm) const {
    return relativeResidual * std::abs(value) / (std::abs(value) + norm);
  }
};

/// Kato and Temple's bound on how far an entry off the diagonal moves two eigenvalues that are `gap` apart.
inline double pollution(double entry, double gap) {
  return entry < gap ? entry * (entry / gap) : entry;
}

/// |A x - lambda M x| / ((|A| + |lambda| |M|) |x|)
double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength);

}  // namespace RFDDES
