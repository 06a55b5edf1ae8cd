// The Rayleigh-Ritz projection of the pencil on Z = [V Phi; 0 I], with V block diagonal. It is a block arrowhead,
//
//     Z' (A - sigma M) Z = | D  0        |    Z' M Z = | I   G         |    with D diagonal,
//                          | 0  S(sigma) |             | G'  -S'(sigma) |
//
// Each subdomain may have its own sigma. The pencil is never formed: it is applied and factored subdomain by subdomain,
// like the pencil itself.
#pragma once

#include <memory>
#include <vector>

#include "interior/InteriorBasis.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// On each rank a vector lists the coordinates of each subdomain in turn, then the interface unknowns.
class ReducedPencil : public Pencil {
 public:
  /// Collective. All references must outlive the result.
  ReducedPencil(const SplitPencil& full, const std::vector<Condensation>& condensations,
                std::vector<ReducedInterior> interiors);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  [[nodiscard]] Attempt tryFactor(double shift) const override;

  /// Collective. The Ritz vectors Z g of the pencil. `smoothed` adds one step of inverse iteration in each subdomain,
  /// which removes most of a residual and changes inner products only to second order.
  [[nodiscard]] Modes expand(Modes modes, bool smoothed) const;
  [[nodiscard]] int interiorRows() const { return firstRows_.back(); }

 private:
  class Factor;
  /// interior = Phi y + V q
  void extend(int subdomain, const View& boundary, const View& coordinates, const View& interior) const;
  void extendSmoothed(int subdomain, const View& boundary, const View& coordinates, std::vector<double> values,
                      const View& interior) const;
  [[nodiscard]] View rowsOf(int subdomain, const View& x) const;
  [[nodiscard]] View interfaceRows(const View& x) const;

  const SplitPencil& full_;
  const std::vector<Condensation>& condensations_;
  std::vector<ReducedInterior> interiors_;
  std::vector<int> firstRows_{0};
};

}  // namespace RFDDES
