// The whole pencil, applied and factored subdomain by subdomain.
#pragma once

#include "pencil/Pencil.hpp"
#include "pencil/SplitFactor.hpp"

namespace RFDDES {

class SplitPencil;

/// The vectors that a count in passing takes along.
constexpr int loadsInPassing = 24;

class SplitShiftedFactor : public ShiftedFactor {
 public:
  /// Factors A - shift M, plus a diagonal unless that is null.
  SplitShiftedFactor(const SplitPencil& pencil, double shift, const double* diagonal = nullptr,
                     SplitFactor<double>::Keep keep = SplitFactor<double>::Keep::factors, const View& loads = {},
                     Pivoting pivoting = Pivoting::usual);
  void solveVisiting(const View& x, const SubdomainVisits& visits) const override;
  void solveRounded(const ViewOf<float>& x, const SubdomainVisitsOf<float>& visits) const override {
    blocks.solve(x, visits);
  }
  [[nodiscard]] std::optional<Dense> draw(int count) const override {
    return inertia.below == 0 && blocks.interface().canDraw() ? std::optional(blocks.draw(count)) : std::nullopt;
  }
  /// From now on it is stored in single precision. It must be definite.
  void round() {
    blocks.round();
    isRounded = true;
  }

  std::vector<double> weights;  ///< As from SplitPencil::weightsAt().
  SplitFactor<double> blocks;
};

/// The input before null vectors were held. The residuals are promised for that.
struct GivenPencil : RowPencil {
  std::vector<int> nullRows = {};  ///< The rows of this rank that have been held since.
  /// The reaction that rounding can leave in such a row, relative to the vector, in the units of the rows.
  double reactionError = 0;
};

class SplitPencil : public Pencil {
 public:
  /// Collective.
  SplitPencil(Decomposition split, const Scales& pencilScales);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  void applyRounded(const Mix& mix, const ViewOf<float>& x, const ViewOf<float>& y) const override;
  /// A SplitShiftedFactor. It is accepted only if two steps of inverse iteration show that the nearest eigenvalue is
  /// further from the shift than the errors of the factorisation reach, which makes its inertia exact.
  [[nodiscard]] Attempt tryFactor(double shift) const override;
  /// These two are in PassingCount.cpp.
  [[nodiscard]] std::shared_ptr<ShiftedFactor> tryRounded(double shift) const override;
  [[nodiscard]] std::optional<Inertia> countInPassing(double shift) const override;
  [[nodiscard]] std::optional<long long> countWithLeeway(double shift, double side) const override;

  /// Collective. The square roots of the sizes of the rows of A - shift M. Those of multipliers fall as the shift makes
  /// their neighbours' rows grow.
  [[nodiscard]] std::vector<double> weightsAt(double shift) const;
  /// Whether the shift is so large that masses which are only rounding could give eigenvalues below it.
  [[nodiscard]] bool feelsMassNoise(double shift) const;

  Decomposition decomposition;
  std::shared_ptr<const GivenPencil> given;  ///< Null unless null vectors were held.
};

}  // namespace RFDDES
