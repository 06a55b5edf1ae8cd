// The stages that RF-DDES has both as printed and as it adapts itself.
#pragma once

#include <optional>
#include <vector>

#include "interface/Gmres.hpp"
#include "interface/InterfaceLanczos.hpp"
#include "method/Substructuring.hpp"

namespace RFDDES {

/// Keeps the factorisations and the interface basis, so that another run starts from them. Calls are collective unless
/// they name a subdomain.
class RfDdesStages {
 public:
  /// Those of the last run if it had the same pencil, subinterval, shift and filter; or else new ones.
  static RfDdesStages& lasting(const Task& task);

  /// Opens a run: B_sigma = L D L', S(sigma) and S'(sigma).
  void condense(const Task& task);

  /// Runs Lanczos on F until it has `size` vectors, or its trace changes by less than `tolerance`.
  const InterfaceLanczos& extendInterfaceBasis(const Task& task, int size, double tolerance);

  /// The values of interface vectors on all unknowns that this rank touches, each of the size of one eigenvector.
  [[nodiscard]] static Dense tracesOf(const Task& task, const std::function<Dense()>& vectors);

  /// The nev_B local eigenvectors nearest to the shift, if the settings give that number. Otherwise there are none, and
  /// finishBasis() finds those in the subinterval.
  [[nodiscard]] std::vector<Dense> separateEigenvectors(const Task& task) const;

  [[nodiscard]] InteriorBasis startBasis(const Task& task, int subdomain, const View& eigenvectors) const;
  [[nodiscard]] static ReducedInterior finishBasis(const Task& task, int subdomain, InteriorBasis basis);

  /// Closes a run: Z' A Z g = lambda Z' M Z g, and x = Z g.
  Modes project(const Task& task, std::vector<ReducedInterior> interiors);

 private:
  void prepareFilter(const Task& task, const RationalFilter& rational);

  std::optional<StaticCondensation> condensation_;
  FilterOperator filter_;
  GmresOutcome gmres_;
  std::optional<InterfaceLanczos> lanczos_;
};

}  // namespace RFDDES
