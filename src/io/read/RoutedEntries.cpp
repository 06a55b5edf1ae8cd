// The entries travel in rounds, and a rank forgets what it has sent, so that it never holds much more than the entries
// of its own rows.
#include "io/read/RoutedEntries.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/Limits.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// So many make the messages of one round small beside the matrix.
constexpr long long mostRounds = 16;
/// 4 MiB of entries. Less memory is not worth a further round.
constexpr long long smallestRound = 1 << 18;

long long entriesIn(const Piece::Lists& lists) {
  long long count = 0;
  for (const std::vector<StoredEntry>& list : lists) count += static_cast<long long>(list.size());
  return count;
}

EntryLists pointersTo(const Piece::Lists& lists) {
  return mapped(lists, [](const std::vector<StoredEntry>& list) { return &list; });
}

/// Goes through lists a part at a time, and removes the entries for which a test fails.
class Sieve {
 public:
  explicit Sieve(Piece::Lists& lists) : list_(lists.begin()), end_(lists.end()) {}

  template <class Test>
  void advance(std::size_t count, const Test& stays) {
    for (; list_ != end_; ++list_) {
      std::vector<StoredEntry>& list = *list_;
      const std::size_t stop = std::min(list.size(), seen_ + count);
      count -= stop - seen_;
      for (; seen_ < stop; ++seen_) {
        if (stays(list[seen_])) list[kept_++] = list[seen_];
      }
      if (seen_ < list.size()) return;
      list.resize(kept_);
      // The copy is worth its time only if it frees a good part.
      if (4 * kept_ < 3 * seen_) list.shrink_to_fit();
      seen_ = kept_ = 0;
    }
  }

 private:
  Piece::Lists::iterator list_;
  Piece::Lists::iterator end_;
  std::size_t seen_ = 0;
  std::size_t kept_ = 0;
};

}  // namespace

RoutedEntries::RoutedEntries(Piece piece, RowRange own, std::string name, MPI_Comm comm)
    : piece_(std::move(piece)), own_(own), name_(std::move(name)), comm_(comm) {
  if (ranksIn(comm) == 1) return;
  std::vector<int> ends(ranksIn(comm));
  MPI_Allgather(&own.end, 1, MPI_INT, ends.data(), 1, MPI_INT, comm);
  exchange(piece_.real, ends);
  if (piece_.storage.complex) exchange(piece_.imaginary, ends);
}

bool RoutedEntries::hasMirroredPair() const {
  return findMirroredPair(joined<EntryLists::value_type>({pointersTo(piece_.real), pointersTo(piece_.imaginary)}))
      .has_value();
}

FileRows RoutedEntries::rows() const {
  return compressRows(pointersTo(piece_.real), pointersTo(piece_.imaginary), piece_.size, piece_.storage, own_, name_);
}

void RoutedEntries::exchange(Piece::Lists& lists, const std::vector<int>& ends) const {
  long long most = entriesIn(lists);
  MPI_Allreduce(MPI_IN_PLACE, &most, 1, MPI_LONG_LONG, MPI_MAX, comm_);
  const long long rounds = std::clamp(most / smallestRound, 1LL, mostRounds);

  Piece::Lists outgoing(ends.size());
  const auto ownerOf = [&](int row) { return std::upper_bound(ends.begin(), ends.end(), row) - ends.begin(); };
  const auto postOrKeep = [&](const StoredEntry& entry) {
    const std::ptrdiff_t rowOwner = own_.contains(entry.row) ? -1 : ownerOf(entry.row);
    if (rowOwner >= 0) outgoing[rowOwner].push_back(entry);
    if (!piece_.storage.symmetric) return rowOwner < 0;
    if (own_.contains(entry.column)) return true;
    if (const std::ptrdiff_t columnOwner = ownerOf(entry.column); columnOwner != rowOwner)
      outgoing[columnOwner].push_back(entry);
    return rowOwner < 0;
  };
  std::vector<Piece::Lists> arrivals(ends.size());
  Sieve sieve(lists);
  for (long long round = 0; round < rounds; ++round) {
    for (std::vector<StoredEntry>& list : outgoing) list.clear();
    runTogether(comm_, [&] { sieve.advance(most / rounds + 1, postOrKeep); });
    sendAndReceive(outgoing, arrivals);
  }
  outgoing.clear();
  arrivals[rankIn(comm_)] = std::exchange(lists, {});
  for (Piece::Lists& ofRank : arrivals) std::move(ofRank.begin(), ofRank.end(), std::back_inserter(lists));
}

void RoutedEntries::sendAndReceive(const Piece::Lists& outgoing, std::vector<Piece::Lists>& arrivals) const {
  const int ranks = ranksIn(comm_);
  std::vector<long long> counts(ranks);
  for (int rank = 0; rank < ranks; ++rank) counts[rank] = static_cast<long long>(outgoing[rank].size());
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_LONG_LONG, counts.data(), 1, MPI_LONG_LONG, comm_);
  runTogether(comm_, [&] {
    for (int rank = 0; rank < ranks; ++rank) {
      if (entriesIn(arrivals[rank]) + counts[rank] > Limits::entriesPerRank) {
        throw TooLargeError(name_ + ": one rank would hold more entries than the limit of " +
                            std::to_string(Limits::entriesPerRank) + ". Use more ranks.");
      }
      if (counts[rank] > 0) arrivals[rank].emplace_back(counts[rank]);
    }
  });

  MPI_Datatype entryType = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(StoredEntry), MPI_BYTE, &entryType);
  MPI_Type_commit(&entryType);
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < ranks; ++rank) {
    if (const auto count = static_cast<int>(counts[rank]); count > 0) {
      MPI_Irecv(arrivals[rank].back().data(), count, entryType, rank, 0, comm_, &requests.emplace_back());
    }
    if (const auto count = static_cast<int>(outgoing[rank].size()); count > 0) {
      MPI_Isend(outgoing[rank].data(), count, entryType, rank, 0, comm_, &requests.emplace_back());
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  MPI_Type_free(&entryType);
}

}  // namespace RFDDES
