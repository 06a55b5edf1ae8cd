// RF-DDES: Kalantzis, Xi and Saad, "Beyond automated multilevel substructuring: domain decomposition with rational
// filtering". doc/method.md says where this differs from the paper.
#pragma once

#include <optional>
#include <vector>

#include "accuracy/Refinement.hpp"
#include "interface/Gmres.hpp"
#include "interface/InterfaceLanczos.hpp"
#include "method/Substructuring.hpp"

namespace RFDDES {

/// Keeps the factorisations and the interface basis, so that another run on the same window starts from them.
class RfDdes {
 public:
  /// Collective. Later runs must have the same pencil, window, shift and filter.
  FirstPass run(const Task& task);

 private:
  /// Runs interface Lanczos until it has `size` vectors or its trace changes by less than `tolerance`.
  void extendInterfaceBasis(const Task& task, int size, double tolerance);
  void prepareFilter(const Task& task, const RationalFilter& rational, double tolerance);
  std::vector<ReducedInterior> interiorBases(const Task& task);

  std::optional<StaticCondensation> condensation_;
  FilterOperator filter_;
  GmresOutcome gmres_;
  std::optional<InterfaceLanczos> lanczos_;
};

}  // namespace RFDDES
