// How the plain pencil that the solver works on, real and with a semidefinite M, stands for the caller's problem.
#pragma once

#include "kernels/Field.hpp"

namespace RFDDES {

struct Form {
  /// Rows 2 i and 2 i + 1 hold the real and the imaginary part of unknown i, here and in every later order. Inertia
  /// counts each eigenvalue twice.
  bool complex = false;
  /// A is -G and M is K, so the eigenvalue -1 / lambda stands for the load factor lambda.
  bool buckling = false;
  bool hasSupports = false;  ///< K has Lagrange multipliers, which are moved to A.
  /// The Lagrange multipliers, on all ranks, that keep the solution orthogonal to auxiliary vectors.
  int constraints = 0;
  /// Those and, for buckling, the caller's own; less any that are held. Each adds a negative eigenvalue at every shift.
  int multipliers = 0;
  int held = 0;  ///< The rows, on all ranks, that are held at zero.

  [[nodiscard]] Field field() const { return complex ? Field::complex : Field::real; }
  [[nodiscard]] int copies() const { return partsOf(field()); }
  /// What the caller knows A and M as.
  [[nodiscard]] const char* stiffnessName() const { return buckling ? "G" : "A"; }
  [[nodiscard]] const char* massName() const { return buckling ? "K" : "M"; }
};

/// What to tell of a K that is not positive definite, after the cause.
constexpr const char* stiffnessAdvice =
    " Buckling needs a structure that is held against all rigid motion. K comes first, and G second.";

}  // namespace RFDDES
