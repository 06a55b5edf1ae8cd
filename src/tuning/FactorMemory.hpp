// The bytes that one real factorisation takes, from its fronts alone.
#pragma once

#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// Each is for the rank that needs the most.
struct FactorMemory {
  /// Collective.
  explicit FactorMemory(const Decomposition& decomposition);
  FactorMemory() = default;

  double factor = 0;   ///< When it is finished.
  double rounded = 0;  ///< The same in single precision, but for the fronts between ranks.
  double fronts = 0;   ///< The peak if nothing of it is kept in memory that could go to disk.
  double peak = 0;     ///< The peak if all is.
  double fixed = 0;    ///< What never leaves memory: all, if MUMPS factors the pencil whole.
};

}  // namespace RFDDES
