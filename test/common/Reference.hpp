// Answers from dense LAPACK, with none of the solver's code.
#pragma once

#include <vector>

#include "common/Models.hpp"

namespace RFDDES::Test {

struct Reference {
  std::vector<double> values;  ///< Ascending.
  Dense vectors;               ///< Orthonormal in the mass.
};

/// For a definite mass.
Reference denseEigenpairs(const View& stiffness, const View& mass);

/// The finite eigenpairs, from M x = nu (A + c M) x, which keeps the small eigenvalues of stiff pencils and allows a
/// singular M. The values are Rayleigh quotients in extended precision. A + c M must be definite for a large c.
Reference finiteEigenpairs(const Model& model);

/// matrix^-1 load
Dense denseSolve(const View& matrix, const View& load);

/// The largest magnitude in a - b.
double difference(const View& a, const View& b);

}  // namespace RFDDES::Test
