// What the eigensolvers need of a pencil: products, and factorisations that solve and count.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "kernels/Orthonormalise.hpp"
#include "kernels/Panels.hpp"
#include "problem/RowPencil.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The inertia of A - shift M.
struct Inertia {
  double shift = 0;
  /// Its negative eigenvalues. Two of these differ by the number of eigenvalues of the pencil between their shifts.
  long long below = 0;
  std::vector<int> interiorBelow;  ///< The same for the interior block of each subdomain on this rank.
  /// About how far the nearest eigenvalue is above the shift, or below if negative. The nearer, the more exact.
  double nearest = infinity;
};

/// Work that goes with a solve, on each subdomain while its rows are in the cache. It runs on any thread.
struct SubdomainVisits {
  std::function<void(int subdomain)> before;                       ///< May set its rows of the right-hand sides.
  std::function<void(int subdomain, const View& boundary)> after;  ///< Gets the solution around it.
};

class ShiftedFactor {
 public:
  virtual ~ShiftedFactor() = default;
  /// Collective. x = (A - shift M)^-1 x
  virtual void solveVisiting(const View& x, const SubdomainVisits& visits) const = 0;
  void solve(const View& x) const { solveVisiting(x, {}); }

  Inertia inertia;
};

/// What came of factoring at one shift.
template <class Factor>
struct Attempted {
  std::shared_ptr<Factor> factor;  ///< Null if its inertia or its solves cannot be trusted.
  bool needsPivoting = false;      ///< The elimination is to blame rather than an eigenvalue nearby.
  double clearance = 0;            ///< How far a shift must be from that eigenvalue, if that is known.
};

/// Eliminating the subdomains without pivoting failed at several shifts in a row.
class UnstableDecomposition : public std::runtime_error {
 public:
  UnstableDecomposition() : std::runtime_error("The subdomains cannot be eliminated stably.") {}
};

/// Every call is collective.
class Pencil {
 public:
  using Attempt = Attempted<ShiftedFactor>;

  virtual ~Pencil() = default;
  /// y = mix x
  virtual void apply(const Mix& mix, const View& x, const View& y) const = 0;
  [[nodiscard]] virtual Attempt tryFactor(double shift) const = 0;
  /// The count at a shift that may be on eigenvalues. Each has a leeway of ten of its own rounding levels, within which
  /// it counts as below the shift if `side` is 1, and as above if that is -1. A smaller `side` has that share of the
  /// leeway. At 0, where an export scatters rigid modes, the rounding of the entries counts if it is more. Nothing if
  /// elimination is too inaccurate.
  [[nodiscard]] virtual std::optional<long long> countWithLeeway(double /*shift*/, double /*side*/) const {
    return std::nullopt;
  }

  /// Factors at `shift` or else at shift + step, shift + 5 step, ... Throws UnstableDecomposition, or InputError if
  /// the pencil is singular at every shift.
  [[nodiscard]] std::shared_ptr<ShiftedFactor> factorNear(double shift, double step) const;
  [[nodiscard]] Inertia countNear(double shift, double step) const { return factorNear(shift, step)->inertia; }
  /// The smallest distance at which shifts near `value` could be told apart.
  [[nodiscard]] double resolution(double value) const { return epsilon * (std::abs(value) + scales.smallestRatio); }

  /// Where about that share of the eigenvalues between two shifts can be expected to lie below.
  [[nodiscard]] double between(double lower, double upper, double share) const {
    return reciprocal ? 1 / ((1 - share) / lower + share / upper) : lower + share * (upper - lower);
  }

  [[nodiscard]] int rows() const { return static_cast<int>(massDiagonal.size()); }
  [[nodiscard]] Dense times(const Mix& mix, const View& x) const;
  [[nodiscard]] Metric metric() const;

  Comm comm;
  Scales scales;
  long long size = 0;
  bool reciprocal = false;  ///< Its eigenvalues are -1 over those of the problem. No subinterval holds 0.
  bool projected = false;   ///< Its vectors are far shorter than those of the problem.
  int copies = 1;           ///< How often each eigenvalue of the problem appears.
  /// Beyond the ratios of the rows, eigenvalues come only from near-null vectors of M. They count as finite up to this
  /// multiple of the largest ratio: past that, rounding leaves their vectors no orthogonality to speak of.
  double beyondRatios = 1e9;
  bool indefiniteMass = false;  ///< So the further out a shift is, the more its factorisation may need pivoting.
  double factorFlops = 0;       ///< Of one factorisation, over all ranks; about.
  double solveFlops = 0;        ///< The same for solving with one vector.
  /// The rows of the real and the imaginary part of each unknown, if the problem is complex and every
  /// unknown has both on one rank.
  std::optional<std::vector<std::array<int, 2>>> complexRows;
  /// The diagonal of M, against which vectors are measured for how much of them M does not see. It is positive.
  std::vector<double> massDiagonal;

 protected:
  /// factorNear() with another way to try each shift.
  [[nodiscard]] std::shared_ptr<ShiftedFactor> firstTrusted(double shift, double step,
                                                            const std::function<Attempt(double)>& tryAt) const;
};

/// Eigenpairs of a Pencil, M-orthonormal, in no particular order.
struct Modes {
  std::vector<double> values;
  Panels vectors;

  [[nodiscard]] int size() const { return static_cast<int>(values.size()); }
  /// The listed pairs by ascending value; equal ones by their number.
  [[nodiscard]] std::vector<int> ascending(std::vector<int> listed) const;
  void append(Modes other);
  /// Moves the marked pairs to a new set.
  Modes extract(const std::vector<bool>& marked);
  /// Drops all but the `count` pairs nearest to a value.
  void keepNearest(double value, long long count);
};

}  // namespace RFDDES
