// RF-DDES: Kalantzis, Xi and Saad, "Beyond automated multilevel substructuring: domain decomposition with rational
// filtering". doc/method.md says where this differs from the paper.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "interface/FilteredResolvent.hpp"
#include "interface/InterfaceLanczos.hpp"
#include "method/Task.hpp"
#include "projection/ReducedPencil.hpp"
#include "projection/Refinement.hpp"

namespace RFDDES {

/// Keeps the factorisation and the interface basis, so that another run on the same window starts from them.
class RfDdes {
 public:
  /// Collective. Later runs must have the same pencil, window, shift and filter.
  FirstPass run(const Task& task);

 private:
  void factorAtShift(const Task& task);
  /// Runs interface Lanczos until it has `size` vectors or its trace changes by less than `tolerance`.
  void extendInterfaceBasis(const Task& task, int size, double tolerance);
  std::vector<ReducedInterior> interiorBases(const Task& task);

  std::shared_ptr<SplitShiftedFactor> factor_;
  std::vector<BoundaryBlocks> blocks_;
  std::optional<FilteredResolvent> filter_;
  std::optional<InterfaceLanczos> lanczos_;
};

}  // namespace RFDDES
