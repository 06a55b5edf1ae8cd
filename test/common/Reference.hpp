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

/// The `count` smallest eigenvalues, each accurate on its own scale over any number of decades, provided that A + c M
/// is well conditioned once it is scaled to a unit diagonal. Each comes from a shift c of about its own size.
std::vector<double> gradedEigenvalues(const Model& model, int count);

/// Of each column, in extended precision. The model has a mass.
std::vector<double> rayleighQuotients(const Model& model, const View& vectors);

/// matrix^-1 load
Dense denseSolve(const View& matrix, const View& load);

/// The largest magnitude in a - b.
double difference(const View& a, const View& b);

}  // namespace RFDDES::Test
