// A part of the spectrum between two counts by inertia, and how to shape it for a solver. Every function is collective.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// No eigenvalue is within rounding of its ends, so its count is exact.
struct Subinterval {
  enum class Share { whole, lowest, highest };

  Inertia lower;
  Inertia upper;
  /// If not whole, the subinterval is a cluster too narrow to divide, and it stands for count() of its
  /// eigenvalues only. The counts at its ends are then the indices of those.
  Share share = Share::whole;

  [[nodiscard]] bool isWhole() const { return share == Share::whole; }
  [[nodiscard]] long long count() const { return upper.below - lower.below; }
  /// The same for the interior block of one subdomain.
  [[nodiscard]] int interiorCount(int subdomain) const {
    return std::max(0, upper.interiorBelow[subdomain] - lower.interiorBelow[subdomain]);
  }
  [[nodiscard]] double width() const { return upper.shift - lower.shift; }
  [[nodiscard]] double centre() const { return lower.shift + width() / 2; }
  [[nodiscard]] bool contains(double value) const { return value > lower.shift && value < upper.shift; }
};

/// Model problems have round eigenvalues, and so have their parts, where elimination without pivoting breaks down. A
/// shift that the solver chooses carries this factor, or other digits that serve no purpose but to be unround.
constexpr double unround = 1.37;
/// How far a count moves off an eigenvalue, as a share of the distance that it was to cover: too little to spoil that,
/// and far more than rounding.
constexpr double perturbation = 1e-4;

/// How many eigenvalues beyond an end are computed with the `wanted` ones, rather than told apart from them.
constexpr long long mostSurplus(long long wanted) {
  return 64 + wanted / 2;
}

/// So many cost less to compute than the counts that would tell them apart.
constexpr long long cheapSurplus(long long wanted) {
  return 8 + wanted / 8;
}

/// How far to move a shift that was too near an eigenvalue: by a few roundings, or the clearance if one is known.
inline double stepOff(const Pencil& pencil, double shift, double clearance) {
  constexpr double roundings = 10;
  return std::max(roundings * pencil.resolution(shift), clearance);
}

/// Halfway on a scale that is linear within `linear` of zero and logarithmic outside.
double middle(double lower, double upper, double linear);
/// The same for a scale that is logarithmic wherever the rows of the pencil have eigenvalues.
double middle(const Pencil& pencil, double lower, double upper);

/// Whether an end is so far out that much of a subinterval from zero to it may be empty.
bool mayBeLoose(const Pencil& pencil, double end);
/// Moves `end` towards `other` over the part where there are no eigenvalues.
void tighten(const Pencil& pencil, Inertia& end, const Inertia& other);

/// Between two counts, a shift with from `least` to `most` eigenvalues below it; or, if a cluster is in the way or
/// the steps run out, one with more. The count is taken to grow as a power of the distance from `origin`.
Inertia reach(const Pencil& pencil, const Inertia& origin, Inertia low, Inertia high, long long least, long long most,
              int mostSteps);

/// The eigenvalues of a whole subinterval in subintervals that a solver does well on. Each has eigenvalues of one
/// scale, little empty space, and ends that are clear of eigenvalues. For that, the outer ends may take in `surplus`
/// more each.
std::vector<Subinterval> shaped(const Pencil& pencil, const Subinterval& subinterval, long long surplus);

/// Cuts a subinterval into at most `count` subintervals with about as many eigenvalues each. No cluster is cut.
std::vector<Subinterval> slicesOf(const Pencil& pencil, const Subinterval& subinterval, int count);

}  // namespace RFDDES
