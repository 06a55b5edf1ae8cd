// The libraries that factor a general complex matrix by LU. They give no inertia, so they serve the poles only.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// This rank's consecutive rows of a square matrix, at least one, with ascending global columns.
struct ComplexRows : Graph {
  int size = 0;
  int first = 0;
  std::vector<Complex> value;
};

/// Every call but the destructor is collective.
class ComplexLu {
 public:
  virtual ~ComplexLu() = default;
  /// Overwrites this rank's rows of `count` column-major right-hand sides.
  virtual void solve(Complex* rightHandSides, int count) = 0;
};

/// One library, and how to factor with it.
struct LuLibrary {
  std::string name;
  std::unique_ptr<ComplexLu> (*factor)(const std::string& name, const Comm& comm, ComplexRows rows);
};

/// SuperLU_DIST, if it is built in.
std::vector<LuLibrary> superLuLibraries();
/// The solvers in the host's Amesos2, if its Tpetra has complex scalars.
std::vector<LuLibrary> hostLibraries();

}  // namespace RFDDES
