// Eigenvalues as frequencies: lambda = (2 pi f)^2. A negative frequency stands for a negative eigenvalue.
#pragma once

#include <cmath>
#include <vector>

namespace RFDDES {

constexpr double radiansPerCycle = 6.283185307179586;

inline double eigenvalueAt(double hertz) {
  return radiansPerCycle * hertz * std::abs(radiansPerCycle * hertz);
}

inline double hertzOf(double eigenvalue) {
  return std::copysign(std::sqrt(std::abs(eigenvalue)), eigenvalue) / radiansPerCycle;
}

inline std::vector<double> hertzOf(std::vector<double> eigenvalues) {
  for (double& value : eigenvalues) value = hertzOf(value);
  return eigenvalues;
}

/// How far the frequency moves if the eigenvalue moves away from zero by `error`.
inline double hertzError(double eigenvalue, double error) {
  if (error == 0) return 0;
  return error / (std::sqrt(std::abs(eigenvalue) + error) + std::sqrt(std::abs(eigenvalue))) / radiansPerCycle;
}

}  // namespace RFDDES
