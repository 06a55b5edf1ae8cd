// What the eigensolvers need of a pencil: products, and factorisations that solve and count.
#pragma once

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
template <class T>
struct SubdomainVisitsOf {
  std::function<void(int subdomain)> before;                            ///< May set its rows of the right-hand sides.
  std::function<void(int subdomain, const ViewOf<T>& boundary)> after;  ///< Gets the solution around it.
};

using SubdomainVisits = SubdomainVisitsOf<double>;

class ShiftedFactor {
 public:
  virtual ~ShiftedFactor() = default;
  /// Collective. x = (A - shift M)^-1 x
  virtual void solveVisiting(const View& x, const SubdomainVisits& visits) const = 0;
  void solve(const View& x) const { solveVisiting(x, {}); }
  /// The same in single precision, for a factor that is rounded.
  virtual void solveRounded(const ViewOf<float>& /*x*/, const SubdomainVisitsOf<float>& /*visits*/) const {
    throw std::logic_error("This factor is not rounded.");
  }
  void solve(const ViewOf<float>& x) const { solveRounded(x, {}); }
  /// Collective. Random vectors whose covariance is (A - shift M)^-1. There are none unless that is definite.
  [[nodiscard]] virtual std::optional<Dense> draw(int /*count*/) const { return std::nullopt; }

  Inertia inertia;
  /// It was computed in double precision and is stored in single, so all its solves have the errors of single.
  bool isRounded = false;
};

/// What came of factoring at one shift.
template <class Result>
struct Attempted {
  Result result;               ///< Empty if the inertia or the solves cannot be trusted.
  bool needsPivoting = false;  ///< The elimination is to blame rather than an eigenvalue nearby.
  double clearance = 0;        ///< How far a shift must be from that eigenvalue, if that is known.
};

/// Eliminating the subdomains without pivoting failed at several shifts in a row.
class UnstableDecomposition : public std::runtime_error {
 public:
  UnstableDecomposition() : std::runtime_error("The subdomains cannot be eliminated stably.") {}
};

/// Every call is collective.
class Pencil {
 public:
  using Attempt = Attempted<std::shared_ptr<ShiftedFactor>>;

  virtual ~Pencil() = default;
  /// y = mix x
  virtual void apply(const Mix& mix, const View& x, const View& y) const = 0;
  /// The same in single precision, for a pencil that has rounded factors.
  virtual void applyRounded(const Mix& /*mix*/, const ViewOf<float>& /*x*/, const ViewOf<float>& /*y*/) const {
    throw std::logic_error("This pencil has no rounded factors.");
  }
  /// For shifts/Shifts.hpp, which everyone else asks.
  [[nodiscard]] virtual Attempt tryFactor(double shift) const = 0;
  /// The same for a count alone, without storing the factor. Nothing unless that leaves no doubt.
  [[nodiscard]] virtual std::optional<Inertia> countInPassing(double /*shift*/) const { return std::nullopt; }
  /// The same, but it keeps the factor rounded. That is of use only if it counts no eigenvalue: an indefinite matrix
  /// has small pivots, which magnify the rounding a thousandfold.
  [[nodiscard]] virtual std::shared_ptr<ShiftedFactor> tryRounded(double /*shift*/) const { return nullptr; }
  /// The count at a shift that may be on eigenvalues. Each has a leeway of ten of its own rounding levels, within which
  /// it counts as below the shift if `side` is 1, and as above if that is -1. A smaller `side` has that share of the
  /// leeway. At 0, where an export scatters rigid modes, the rounding of the entries counts if it is more. Nothing if
  /// elimination is too inaccurate.
  [[nodiscard]] virtual std::optional<long long> countWithLeeway(double /*shift*/, double /*side*/) const {
    return std::nullopt;
  }

  [[nodiscard]] int rows() const { return static_cast<int>(massDiagonal.size()); }
  [[nodiscard]] Dense times(const Mix& mix, const View& x) const;
  template <class T = double>
  [[nodiscard]] MetricOf<T> metric() const;
  /// How many eigenpairs make such a count by inertia.
  [[nodiscard]] long long pairsIn(long long count) const { return (count + partsOf(field) - 1) / partsOf(field); }
  [[nodiscard]] Panels noVectors() const { return Panels(rows(), store); }

  Comm comm;
  std::shared_ptr<Store> store;  ///< Of its factors and vectors. Without one, they stay in memory.
  Scales scales;
  Field field = Field::real;  ///< Of its vectors. Sizes and counts by inertia are always those of real ones.
  long long size = 0;
  double factorFlops = 0;  ///< Of one factorisation, over all ranks; about.
  double solveFlops = 0;   ///< The same for solving with one vector.
  double factorBytes = 0;  ///< What a factor takes in the store.
  /// The diagonal of M, against which vectors are measured for how much of them M does not see. It is positive.
  std::vector<double> massDiagonal;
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
