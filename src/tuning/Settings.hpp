// The parameters of a solve, checked and typed. What is unset is the solver's to choose.
#pragma once

#include <optional>
#include <string>

#include "amesos2/SchurSolver.hpp"
#include "filter/RationalFilter.hpp"

namespace RFDDES {

enum class Method { automatic, rfDdes, rfKrylov, amls, shiftInvert };

/// Which levels of the tree get their bases from samples.
enum class Sampling { none, subdomains, allLevels };

struct Choice {
  Method method;                       ///< Never Method::automatic.
  Sampling sampling = Sampling::none;  ///< For RF-DDES.
  double bytes = 0;  ///< About what its first pass holds on a rank, beside the factor and whatever else a store has.
};

/// Which eigenvalues a request by count means.
enum class Which { smallest, largest, smallestMagnitude, largestMagnitude };

/// The one Schur solver that is not among schurSolverNames(), since it factors nothing.
constexpr const char* iterativeName = "Iterative";

struct Settings {
  std::optional<double> lower;
  std::optional<double> upper;
  Which which = Which::smallest;
  double target = 0;
  bool buckling = false;
  double tolerance = 1e-8;
  double relativeResidual = 0;
  int verbosity = 0;
  Method method = Method::automatic;
  std::optional<int> subdomains;         ///< p
  std::optional<int> quadratureNodes;    ///< N_c
  std::optional<int> expansionOrder;     ///< psi
  std::optional<int> localEigenvectors;  ///< nev_B
  std::optional<double> shift;           ///< sigma
  std::optional<double> interfaceTolerance;
  std::optional<int> interfaceBlockSize;
  std::optional<int> interfaceEigenvectors;
  QuadratureRule rule = QuadratureRule::midpoint;
  bool refine = true;
  std::string schurSolver = mumpsName;
  bool computeVectors = true;
  bool warmStart = true;
  std::optional<int> slices;
  std::optional<int> sliceGroups;
  std::optional<int> quadratureGroups;
  std::optional<bool> recursion;
  std::optional<bool> single;         ///< Whether Lanczos takes single precision wherever that can serve, or nowhere.
  std::optional<double> memoryLimit;  ///< GiB per rank.
  bool strictMemoryLimit = false;
  std::string scratchFolder;  ///< Empty for that of temporary files.
  int seed = 0;
};

inline const char* nameOf(Method method) {
  switch (method) {
    case Method::rfDdes:
      return "rf-ddes";
    case Method::rfKrylov:
      return "rf-krylov";
    case Method::amls:
      return "amls";
    case Method::shiftInvert:
      return "shift-invert";
    default:
      return "auto";
  }
}

inline const char* nameOf(Which which) {
  switch (which) {
    case Which::largest:
      return "LR";
    case Which::smallestMagnitude:
      return "SM";
    case Which::largestMagnitude:
      return "LM";
    default:
      return "SR";
  }
}

inline const char* nameOf(QuadratureRule rule) {
  return rule == QuadratureRule::midpoint ? "midpoint" : "gauss-legendre";
}

}  // namespace RFDDES
