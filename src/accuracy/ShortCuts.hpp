// Shows pairs to be accurate without a solve for each: by the diagonal of M, or else by samples of the solve.
#pragma once

#include <optional>
#include <vector>

#include "accuracy/Accuracy.hpp"
#include "accuracy/StepSamples.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Every call is collective.
class ShortCuts {
 public:
  /// Bounds on those members of Quality.
  struct Errors {
    double error;
    double vectorError;
    double residual;
  };

  /// For so many pairs of a whole subinterval. All references must outlive the result.
  ShortCuts(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy, int pairs);

  /// The errors of a block, given its Sums, if they are all harmless; and otherwise none.
  std::vector<Errors> errorsOf(const View& residuals, const View& sums, const double* values);
  void finish(int pairs) { pairsLeft_ -= pairs; }

 private:
  [[nodiscard]] bool areHarmless(const std::vector<Errors>& errors, const View& sums, const double* values) const;

  const SplitPencil& pencil_;
  const ShiftedFactor& factor_;
  const Accuracy& accuracy_;
  int pairsLeft_;
  std::optional<StepSamples> samples_;
};

}  // namespace RFDDES
