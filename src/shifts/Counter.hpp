// Counts by inertia, and the one loop that moves a shift until its count can be trusted.
#pragma once

#include <optional>
#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Model problems have round eigenvalues, and so have their parts, where elimination without pivoting breaks down. A
/// shift that the solver chooses carries this factor, or other digits that serve no purpose but to perturb it.
constexpr double jitter = 1.37;
/// How far a count moves off an eigenvalue, as a share of the distance that it was to cover: too little to spoil that,
/// and far more than rounding.
constexpr double perturbation = 1e-4;

/// All that a search by inertia needs of a pencil. Every call is collective.
class Counter {
 public:
  using Attempt = Attempted<std::optional<Inertia>>;

  Counter(const Scales& pencilScales, long long pencilSize) : scales(pencilScales), size(pencilSize) {}
  virtual ~Counter() = default;

  Attempt tryCount(double shift);
  /// Counts at `shift` or else at shift + step, shift + 5 step, ...; or else takes the next known count that way.
  /// Throws UnstableDecomposition, or InputError if the pencil is singular at every shift.
  Inertia countNear(double shift, double step);
  /// As in Pencil.
  virtual std::optional<long long> countWithLeeway(double shift, double side) = 0;
  /// How far to move a shift that was too near an eigenvalue: by a few roundings, or the clearance if one is known.
  [[nodiscard]] double stepOff(double shift, double clearance) const;

  Scales scales;
  long long size;  ///< The count above the whole spectrum, at most.
  /// Those that the present request has asked for. It steers by no others, so that its answer repeats.
  std::vector<Inertia> counts;

 private:
  virtual Attempt attempt(double shift) = 0;
};

}  // namespace RFDDES
