// What a solve will hold on each rank, as soon as the ordering is known, and how much of that must go to disk.
//
// The plan measures what the process holds already, and gives the rest of the limit to the store, which keeps to it
// whatever the solve turns out to need. So the estimates only announce the peak, and choose among plans.
#pragma once

#include <optional>

#include "pencil/SplitPencil.hpp"
#include "support/Monitor.hpp"
#include "tuning/FactorMemory.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// What a request keeps of its eigenvectors.
enum class Keeps {
  noPairs,  ///< It only counts, or solves with the shifted matrix.
  values,
  slices,    ///< Each slice until the next is done. It is in memory as it is handed over.
  batches,   ///< All until the end, and then a few at a time.
  inMemory,  ///< All at once.
};

struct MemoryDemand {
  Keeps keeps = Keeps::values;
  std::optional<long long> pairs = std::nullopt;  ///< In the caller's terms, if they are asked for by number.
  bool wantsSmallest = false;
};

/// How the pairs of a request are computed.
struct Schedule {
  long long pairs = 0;  ///< In our terms.
  int slices = 1;
  Choice choice{Method::shiftInvert};
  bool isLowest = true;
  bool isSingle = false;  ///< Lanczos has a rounded factor.
};

/// Every call but the queries is collective. All figures are bytes on the rank that needs the most.
class MemoryPlan {
 public:
  /// Without a limit.
  MemoryPlan() = default;
  /// Sets the room of the pencil's store, and tells the progress. Throws TooLargeError if no plan fits, and InputError
  /// if the scratch folder will not do. The store has `passing` bytes that stay only while M is checked.
  MemoryPlan(const SplitPencil& pencil, const RowPencil& input, const MemoryDemand& demand, const Settings& settings,
             Monitor& monitor, double passing);

  /// The same once the eigenvalues are counted.
  void confirm(const SplitPencil& pencil, const Schedule& schedule, Monitor& monitor) const;

  /// For factors, fronts and vectors together.
  [[nodiscard]] double room() const { return room_; }
  /// Whether a limit was given that covers the whole process.
  [[nodiscard]] bool isPromise() const { return isGiven_ && isWhole_; }
  [[nodiscard]] const FactorMemory& factorisation() const { return factorisation_; }
  [[nodiscard]] double vectorBytes() const { return vector_; }
  /// The most pairs that a slice should have, for the sake of memory.
  [[nodiscard]] double longestSlice(const SplitPencil& pencil) const;

 private:
  /// Finds the limit, and what the process holds of it.
  void measure(const Comm& comm, const Store& store, const Settings& settings);
  void announce(const SplitPencil& pencil, long long pairs, bool isGuess, bool isSingle, Monitor& monitor) const;
  /// The least room, with all on disk that can be, if so many vectors are handed over at once.
  [[nodiscard]] double leastRoom(double handedOver) const;
  [[nodiscard]] double limitFor(double room) const;
  /// The room with nothing on disk.
  [[nodiscard]] double fullRoom(const SplitPencil& pencil, const Schedule& schedule) const;
  [[nodiscard]] double peakWith(double fullRoom) const;
  [[noreturn]] void refuse(const SplitPencil& pencil, double handedOver, double least) const;
  void checkScratch(const SplitPencil& pencil, double bytes, long long pairs, Monitor& monitor) const;

  double limit_ = infinity;
  bool isGiven_ = false;
  bool isStrict_ = false;
  bool isWhole_ = true;  ///< The limit covers the whole process, and not only the solver's own work.
  double held_ = 0;      ///< By the process and its threads, apart from the store.
  double peakSoFar_ = 0;
  double room_ = infinity;
  double vector_ = 0;
  double work_ = 0;  ///< What kernels may work on beside the vectors of the store.
  double passing_ = 0;
  int copies_ = 1;
  Keeps keeps_ = Keeps::values;
  FactorMemory factorisation_;
};

}  // namespace RFDDES
