// The libraries that factor a general complex matrix by LU. They give no inertia, so they serve the poles only.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// This rank's consecutive rows of a square matrix, at least one, with ascending global columns.
struct LuPattern : Graph {
  int size = 0;
  int first = 0;
};

/// Every call but the destructor is collective.
class ComplexLu {
 public:
  virtual ~ComplexLu() = default;
  /// Takes one value for each entry of the pattern. It may be called again, and then reuses its analysis.
  virtual void factor(std::vector<Complex> values) = 0;
  /// Overwrites this rank's rows of `count` column-major right-hand sides.
  virtual void solve(Complex* rightHandSides, int count) = 0;
};

/// One library, and how to start with it.
struct LuLibrary {
  std::string name;
  std::unique_ptr<ComplexLu> (*analyse)(const std::string& name, const Comm& comm, LuPattern pattern);
};

/// SuperLU_DIST, if it is built in.
std::vector<LuLibrary> superLuLibraries();
/// The solvers in the host's Amesos2, if its Tpetra has complex scalars.
std::vector<LuLibrary> hostLibraries();

inline std::vector<LuLibrary> luLibraries() {
  return joined<LuLibrary>({superLuLibraries(), hostLibraries()});
}

}  // namespace RFDDES
