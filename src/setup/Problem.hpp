// A pencil with its decomposition, kept from one solve to the next for as long as it stays the same.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "pencil/InputRows.hpp"
#include "shifts/Shifts.hpp"
#include "support/Monitor.hpp"
#include "tuning/MemoryPlan.hpp"

namespace RFDDES {

/// Every call is collective.
class Problem {
 public:
  /// Takes a new pencil. It keeps the analysis of the last if that has room for all the entries. Without a demand,
  /// memory has no limit.
  void load(RowPencil input, const Settings& settings, Monitor& monitor,
            const std::optional<MemoryDemand>& demand = std::nullopt);
  /// Opens another request on the same pencil.
  void reopen(const Settings& settings, Monitor& monitor, const MemoryDemand& demand);

  /// Where it is large or memory is short, it has no matrices until restoreInput().
  [[nodiscard]] const RowPencil& input() const { return *input_; }
  void restoreInput();
  /// The input before null vectors were held.
  [[nodiscard]] InputRows posed() const { return {given_ ? *given_ : *input_, *pencil_}; }
  [[nodiscard]] const SplitPencil& pencil() const { return *pencil_; }
  [[nodiscard]] const MemoryPlan& memory() const { return memory_; }
  Shifts& shifts() { return *shifts_; }

  /// Runs `work`; if the subdomains prove unstable, it leaves the whole pencil to the Schur solver and runs it again.
  template <class Work>
  auto withPivotingIfNeeded(Monitor& monitor, const Work& work) {
    try {
      return work();
    } catch (const UnstableDecomposition&) {
      if (pencil_->decomposition.parts() == 0) throw;
      monitor.note("The subdomains need pivoting, so the whole pencil was factored by the Schur solver.");
      restoreInput();
      decompose(analysisOf(*input_, 0), pencil_->scales, monitor);
      planMemory(monitor);
      return work();
    }
  }

  /// The same under a label.
  template <class Work>
  auto phase(const char* label, Monitor& monitor, const Work& work) {
    return withPivotingIfNeeded(monitor, [&] { return monitor.phase(label, work); });
  }

  /// The same for work that counts, and gets the owner of the shifts.
  template <class Work>
  auto counting(Monitor& monitor, const Work& work) {
    const long long before = shifts_->tally.factorisations;
    auto result = phase("RFDDES::Spectrum::count", monitor, [&] { return work(*shifts_); });
    monitor.count("Counting Factorisations", shifts_->tally.factorisations - before);
    return result;
  }

 private:
  /// Finds an analysis that serves the input, and decomposes along it. Returns whether that is the last one.
  bool analyse(const Settings& settings, Monitor& monitor);
  /// Returns false if the pencil has entries for which the analysis has no room.
  bool decompose(std::shared_ptr<Analysis> analysis, Scales scales, Monitor& monitor);
  /// If it `mayDrop` the matrices of the input once M is checked, it decides whether to.
  void planMemory(Monitor& monitor, bool mayDrop = false);
  void openRequest(Monitor& monitor);
  void examineMass(Monitor& monitor);
  /// For buckling, whose K must be definite once its common null vectors with G are held.
  void examineStiffness(Monitor& monitor);
  void holdNullVectors(Monitor& monitor);

  std::shared_ptr<Store> store_ = std::make_shared<Store>();
  std::optional<std::pair<MemoryDemand, Settings>> demand_;
  MemoryPlan memory_;
  std::optional<Tenant> inputMatrices_;  ///< While they are yet to be dropped.
  std::size_t massPrint_ = 0;
  std::unique_ptr<RowPencil> input_;
  std::shared_ptr<GivenPencil> given_;  ///< As in SplitPencil.
  std::unique_ptr<SplitPencil> pencil_;
  std::unique_ptr<Shifts> shifts_;
  std::shared_ptr<Analysis> analysis_;  ///< The pencil has another if it needed pivoting.
};

}  // namespace RFDDES
