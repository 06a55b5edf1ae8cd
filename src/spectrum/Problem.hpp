// A pencil with its decomposition, kept from one solve to the next for as long as it stays the same.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "method/RfDdesStages.hpp"
#include "method/Settings.hpp"
#include "pencil/SplitPencil.hpp"
#include "problem/RowPencil.hpp"
#include "spectrum/Selection.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

/// Every call is collective.
class Problem {
 public:
  /// Takes the pencil for the next solve. With the pattern of the last one it keeps the partition and the analysis;
  /// with its values too, everything.
  void load(RowPencil input, const Settings& settings, Monitor& monitor);

  [[nodiscard]] const RowPencil& input() const { return *input_; }
  [[nodiscard]] const SplitPencil& pencil() const { return *pencil_; }

  /// Runs `work`; if the subdomains prove unstable, it leaves the whole pencil to the Schur solver and runs it again.
  template <class Work>
  auto withPivotingIfNeeded(Monitor& monitor, const Work& work) {
    try {
      return work();
    } catch (const UnstableDecomposition&) {
      if (pencil_->decomposition.parts() == 0) throw;
      monitor.note("The subdomains need pivoting, so the whole pencil was factored by the Schur solver.");
      decompose(analysisOf(0), pencil_->scales, monitor);
      return work();
    }
  }

  /// What a solve leaves for a later one of the same request.
  struct Memory {
    std::vector<double> request;  ///< Everything that the rest depends on.
    std::optional<Selection> selection;
    std::unique_ptr<RfDdesStages> rfDdes;
  };
  /// Empty unless the last call had the same request and the same pencil.
  Memory& memory(const std::vector<double>& request);
  Memory& memory() { return memory_; }

 private:
  [[nodiscard]] std::shared_ptr<Analysis> analysisOf(int parts) const;
  /// Decomposes and checks the input, with a new analysis if there is none.
  void prepare(std::shared_ptr<Analysis> analysis, const Settings& settings, Monitor& monitor);
  void decompose(std::shared_ptr<Analysis> analysis, Scales scales, Monitor& monitor);
  void examineMass(Monitor& monitor);
  /// For buckling, whose K must be definite once its common null vectors with G are held.
  void examineStiffness(Monitor& monitor);
  void holdNullVectors(Monitor& monitor);

  std::unique_ptr<RowPencil> input_;
  std::shared_ptr<GivenPencil> given_;  ///< As in SplitPencil.
  std::unique_ptr<SplitPencil> pencil_;
  Memory memory_;
  int parts_ = -1;  ///< As asked for or chosen; the pencil has none if it needed pivoting.
};

}  // namespace RFDDES
