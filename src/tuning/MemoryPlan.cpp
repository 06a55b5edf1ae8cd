#include "tuning/MemoryPlan.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "shifts/Passing.hpp"
#include "support/Machine.hpp"
#include "support/Parallel.hpp"
#include "tuning/RunCosts.hpp"
#include "tuning/SingleRuns.hpp"

namespace RFDDES {
namespace {

// Numbers of long vectors.

/// What kernels usually work on beside the vectors of the store.
constexpr double usualWorkOfLanczos = 5 * usualBlock;
constexpr double usualWorkOfMeasuring = 3 * panelWidth;
/// The same for the check of a factor.
constexpr double workOfCounting = 56;
/// The last two panels of Lanczos cannot leave.
constexpr double pinnedVectors = 2 * panelWidth;
constexpr double shortestSlice = 32;

/// What nobody accounts for: the workspaces of the BLAS and of MPI, dense eigenproblems, and gaps in the heap.
constexpr double slackBytes = 64 << 20;
constexpr double slackShare = 0.02;
/// Each further thread has its own workspace and heap, which took 3 to 6 MiB on up to 32 threads.
constexpr double threadBytes = 8 << 20;

std::string inGibibytes(double bytes) {
  return text(std::setprecision(3), bytes / gibibyte, " GiB");
}

/// Collective. The most that they do: nine blocks in a step of Lanczos, and four panels in measuring or joining pairs.
/// Each product has further copies of the rows on the interface and of those that pass between ranks.
double workVectors(const SplitPencil& pencil) {
  const double onInterface =
      static_cast<double>(pencil.decomposition.interface.size) / static_cast<double>(pencil.size);
  constexpr double interfaceCopies = 5;
  const double exchanged = pencil.comm.size() > 1 ? 2 : 0;
  const double forHeldRows = pencil.given ? 3 : 0;
  const double panels = 4 + std::max(exchanged, interfaceCopies * onInterface) + forHeldRows;
  return std::max<double>(vectorsEachColumn * usualBlock, panels * panelWidth);
}

/// So that the figure still does in the next run, where the process may hold a little more.
double roundedUp(double bytes) {
  const double unit = gibibyte * std::pow(10, std::floor(std::log10(bytes / gibibyte)) - 2);
  return unit * std::ceil((1 + slackShare) * bytes / unit);
}

}  // namespace

MemoryPlan::MemoryPlan(const SplitPencil& pencil, const RowPencil& input, const MemoryDemand& demand,
                       const Settings& settings, Monitor& monitor, double passing)
    : isGiven_(settings.memoryLimit.has_value()),
      isStrict_(isGiven_ && settings.strictMemoryLimit),
      vector_(sizeof(double) * pencil.comm.max(std::max(pencil.rows(), input.rows()))),
      work_(vector_ * (demand.keeps == Keeps::noPairs ? workOfCounting : workVectors(pencil))),
      passing_(pencil.scales.massDominant ? 0 : passing),
      copies_(input.form.copies()),
      keeps_(demand.keeps),
      factorisation_(pencil.decomposition) {
  const Comm& comm = pencil.comm;
  Store& store = *pencil.store;
  store.setFolder(settings.scratchFolder);
  if (!settings.scratchFolder.empty()) comm.together([&] { store.file()->examineFolder(); });
  measure(comm, store, settings);

  // Until the eigenvalues of an interval are counted, the figures are for so many.
  constexpr long long usualPairs = 100;
  const long long pairs =
      keeps_ == Keeps::noPairs ? 0 : std::min(demand.pairs.value_or(usualPairs), pencil.size / copies_) * copies_;
  const double handedOver = demand.pairs && keeps_ == Keeps::inMemory ? static_cast<double>(pairs) / copies_ : 0;
  const double least = limitFor(leastRoom(handedOver));
  if (least > limit_) {
    if (isStrict_ || !isGiven_) refuse(pencil, handedOver, least);
    monitor.note(text("The whole process would need at least ", inGibibytes(roundedUp(least)),
                      R"( on each rank, so "Memory Limit" was applied to the solver's factors and vectors alone.)"));
    isWhole_ = false;
    room_ = limit_;
    if (factorisation_.fixed > 0 && factorisation_.factor > room_) refuse(pencil, 0, factorisation_.factor);
  }
  store.isBinding = isWhole_;
  store.setRoom(room_, work_);
  comm.together([&] { store.makeRoom(); });
  monitor.statistic("Least Memory", roundedUp(least));
  const bool isSingle = demand.wantsSmallest && considersSingle(pencil, input.form, settings) &&
                        settings.single.value_or(singlePays(pencil, pairs, AtHand::rounded));
  announce(pencil, pairs, pairs > 0 && !demand.pairs, isSingle, monitor);
  if (pairs > 0)
    checkScratch(pencil, (isSingle ? factorisation_.rounded : factorisation_.factor) + work_ - room_, 0, monitor);
}

void MemoryPlan::measure(const Comm& comm, const Store& store, const Settings& settings) {
  if (isGiven_ || factorisation_.factor > slackBytes) returnFreePages();
  const double resident = residentBytes();
  held_ = comm.max(std::max(0.0, resident - store.occupied()) + threadBytes * (threadCount() - 1));
  if (isStrict_) peakSoFar_ = comm.max(peakResidentBytes());
  constexpr double ofFree = 0.9;  // The system needs some cache to read and write at speed.
  limit_ =
      settings.memoryLimit ? *settings.memoryLimit * gibibyte : comm.min(resident + ofFree * freeMemoryPerRank(comm));
  room_ = (1 - slackShare) * limit_ - slackBytes - held_;
}

void MemoryPlan::announce(const SplitPencil& pencil, long long pairs, bool isGuess, bool isSingle,
                          Monitor& monitor) const {
  const auto roomFor = [&](long long count) {
    const double slices = std::max(1.0, std::ceil(static_cast<double>(count) / longestSlice(pencil)));
    return fullRoom(pencil, {count, static_cast<int>(slices), {Method::shiftInvert}, true, isSingle && slices == 1});
  };
  const double full = roomFor(pairs);
  const std::string condition = full > room_ ? ", with a part on disk"
                                : isGuess    ? text(" for ", pairs / copies_, " eigenpairs, and ",
                                                    inGibibytes(roomFor(2 * pairs) - full), " more for twice as many")
                                             : "";
  monitor.progress(text("Memory plan: a peak of ", inGibibytes(peakWith(full)), " on each rank", condition,
                        ". The limit is ", inGibibytes(limit_), ", and a factor takes ",
                        inGibibytes(isSingle ? factorisation_.rounded : factorisation_.factor), "."));
  monitor.statistic("Planned Memory", peakWith(full));
  const double counts = factorIsDear(pencil) && isGuess ? 0 : 1;
  monitor.expect(counts * pencil.factorFlops / pencil.comm.size() + flopsOfSearch(pencil, pairs, 0));
}

void MemoryPlan::confirm(const SplitPencil& pencil, const Schedule& schedule, Monitor& monitor) const {
  if (std::isinf(limit_)) return;
  const double pairs = static_cast<double>(schedule.pairs) / copies_;
  const double handedOver = keeps_ == Keeps::inMemory ? pairs : keeps_ == Keeps::slices ? pairs / schedule.slices : 0;
  const double least = limitFor(leastRoom(handedOver));
  if (isStrict_ || !isGiven_) {
    if (least > limit_) refuse(pencil, handedOver, least);
  } else {
    // A limit that is not strict must hold the answer, and the work on a short slice.
    constexpr double workEachPair = 3;
    const double answer = keeps_ == Keeps::inMemory ? pairs : 0;
    const double own = (answer + workEachPair * std::min(pairs, shortestSlice)) * vector_;
    if (own > limit_) refuse(pencil, answer, own);
    if (isWhole_ && least > limit_) {
      monitor.note(text("With its eigenvectors, the whole process needs ", inGibibytes(roundedUp(least)),
                        R"( on each rank, which is more than "Memory Limit".)"));
    }
  }

  const double full = fullRoom(pencil, schedule);
  const double onDisk = full > room_ ? full - room_ + work_ - usualWorkOfLanczos * vector_ : 0;
  monitor.progress(
      text("Memory plan: a peak of ", inGibibytes(peakWith(full)), " on each rank for ", schedule.pairs / copies_,
           " eigenpairs",
           onDisk > 0 ? text(", and about ", inGibibytes(onDisk), " in ", pencil.store->file()->folder) : "", "."));
  monitor.statistic("Planned Memory", peakWith(full));
  monitor.statistic("Least Memory", roundedUp(least));
  if (schedule.pairs > 0) checkScratch(pencil, full - room_, schedule.pairs, monitor);
}

double MemoryPlan::longestSlice(const SplitPencil& pencil) const {
  if (keeps_ == Keeps::batches || keeps_ == Keeps::inMemory) return infinity;
  constexpr double longest = 500;  // Whoever keeps no vectors wants to save memory.
  constexpr double vectorsEachPair = 3;
  constexpr double uneven = 1.2;  // A slice may be so much longer than the mean.
  const double withoutDisk = (room_ - factorisation_.factor) / (vectorsEachPair * vector_);
  const double withDisk = (room_ - work_) / vector_ / uneven;
  const bool usesDisk = withoutDisk < shortestSlice || factorIsDear(pencil);
  return copies_ * std::clamp(usesDisk ? withDisk : std::min(withoutDisk, withDisk), shortestSlice, longest);
}

double MemoryPlan::leastRoom(double handedOver) const {
  const double vectors = keeps_ == Keeps::noPairs ? 0 : std::max(pinnedVectors, handedOver);
  return std::max(factorisation_.fronts + std::max(passing_, loadsInPassing * vector_),
                  factorisation_.fixed + work_ + vectors * vector_);
}

double MemoryPlan::limitFor(double room) const {
  return std::max(peakSoFar_, (held_ + slackBytes + room) / (1 - slackShare));
}

double MemoryPlan::fullRoom(const SplitPencil& pencil, const Schedule& schedule) const {
  const FactorMemory& one = factorisation_;
  const double counting = countsInPassing(pencil) ? one.fronts + loadsInPassing * vector_
                                                  : std::max(one.peak, one.factor + workOfCounting * vector_);
  if (schedule.pairs == 0) return counting;

  const double pairs = static_cast<double>(schedule.pairs) / copies_;
  if (schedule.isSingle) {
    const double basis = (expectedVectors(std::lround(pairs), Aim::end) + usualWorkOfLanczos) / 2;
    // The factor stays while the upper end is counted.
    return one.rounded + std::max(counting, std::max(basis, pairs + usualWorkOfMeasuring) * vector_);
  }
  const double slice = pairs / schedule.slices;
  const double earlier = keeps_ == Keeps::values   ? 0
                         : keeps_ == Keeps::slices ? std::min(slice, pairs - slice)
                                                   : pairs - slice;
  const double measuring = one.factor + (earlier + slice + usualWorkOfMeasuring) * vector_;
  if (schedule.choice.method != Method::shiftInvert) {
    return std::max({counting, measuring, one.factor + earlier * vector_ + schedule.choice.bytes});
  }
  const PencilSize size(pencil);
  const Aim aim = schedule.isLowest && schedule.slices == 1 ? Aim::bottom : Aim::middle;
  const double run =
      copies_ * slice > static_cast<double>(largestSlice(size, aim)) ? 1.0 * sliceSizeFor(size) / copies_ : slice;
  const bool isFromEnd = aim == Aim::bottom && factorIsDear(size);
  const double basis = expectedVectors(std::lround(run), run < slice ? Aim::middle : isFromEnd ? Aim::end : aim);
  const double found = earlier + slice - run;
  return std::max(
      {counting, measuring, one.peak + found * vector_, one.factor + (found + basis + usualWorkOfLanczos) * vector_});
}

double MemoryPlan::peakWith(double fullRoom) const {
  return std::max(peakSoFar_, held_ + slackBytes / 2 + std::min((1 + slackShare) * fullRoom, room_));
}

void MemoryPlan::refuse(const SplitPencil& pencil, double handedOver, double least) const {
  const bool forVectors = handedOver > 0 && (!isWhole_ || limitFor(leastRoom(0)) <= limit_);
  const bool forReading = least == peakSoFar_;
  throw TooLargeError(
      text(pencil.decomposition.parts() == 0 ? "The pencil must be factored whole. " : "",
           forVectors   ? text("With the vectors of ", std::lround(handedOver), " eigenvalues in memory, the job")
           : forReading ? "To read and order the matrices, the job"
                        : "With all on disk that can be, the job",
           " needs at least ", inGibibytes(roundedUp(least)), " of memory on each rank, and ",
           isGiven_ ? "the limit is " : "the machine has only ", inGibibytes(limit_), ". ",
           isGiven_ ? "Raise the limit" : "Free that much", ", or use more ranks on more nodes",
           forVectors ? "; or keep only the values or some rows, or take the vectors in batches." : "."));
}

void MemoryPlan::checkScratch(const SplitPencil& pencil, double bytes, long long pairs, Monitor& monitor) const {
  if (bytes <= 0 || pencil.decomposition.parts() == 0) return;
  ScratchFile& file = *pencil.store->file();
  const int sharers = ranksOnNode(pencil.comm);
  bool isMemory = false;
  pencil.comm.together([&] {
    const FolderFacts facts = file.examineFolder();
    isMemory = facts.isMemory;
    if (facts.freeBytes >= sharers * bytes && facts.largestFile >= bytes) return;
    throw TooLargeError(
        text("The scratch folder ", file.folder, " is too full",
             pairs > 0 ? text(" for ", pairs / copies_, " eigenvalues") : "", ": each of the ", sharers,
             " ranks on its node needs about ", inGibibytes(bytes), " there, and can have only ",
             inGibibytes(std::min(facts.freeBytes / sharers, facts.largestFile)),
             R"(. Name another with --scratch or "Scratch Folder", or allow more memory)",
             pairs > 0 ? "; or ask for fewer eigenvalues, or keep only the values or some rows." : "."));
  });
  if (!pencil.comm.any(isMemory)) return;
  monitor.note(text("The scratch folder ", file.folder, " is itself in memory, so what goes there frees none. ",
                    R"(Name one on a disk with --scratch or "Scratch Folder".)"));
}

}  // namespace RFDDES
