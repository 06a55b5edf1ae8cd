#include "io/read/RoutedEntries.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/Limits.hpp"
#include "support/Lists.hpp"

namespace RFDDES {

RoutedEntries::RoutedEntries(Piece piece, RowRange own, std::string name, MPI_Comm comm)
    : piece_(std::move(piece)), own_(own), name_(std::move(name)), comm_(comm) {
  std::vector<int> ends(ranksIn(comm));
  MPI_Allgather(&own.end, 1, MPI_INT, ends.data(), 1, MPI_INT, comm);
  real_ = exchange(piece_.real, ends);
  if (piece_.storage.complex) imaginary_ = exchange(piece_.imaginary, ends);
}

bool RoutedEntries::hasMirroredPair() const {
  return findMirroredPair(
             joined<EntryLists::value_type>({real_.around(piece_.real), imaginary_.around(piece_.imaginary)}))
      .has_value();
}

FileRows RoutedEntries::rows() const {
  return compressRows(real_.around(piece_.real), imaginary_.around(piece_.imaginary), piece_.size, piece_.storage, own_,
                      name_);
}

EntryLists RoutedEntries::Arrivals::around(const Piece::Lists& own) const {
  EntryLists lists{&earlier};
  for (const std::vector<StoredEntry>& list : own) lists.push_back(&list);
  lists.push_back(&later);
  return lists;
}

std::vector<std::vector<StoredEntry>> RoutedEntries::forOthers(const Piece::Lists& lists,
                                                               const std::vector<int>& ends) const {
  const auto ownerOf = [&](int row) { return std::upper_bound(ends.begin(), ends.end(), row) - ends.begin(); };
  std::vector<std::vector<StoredEntry>> outgoing(ends.size());
  for (const std::vector<StoredEntry>& list : lists) {
    for (const StoredEntry& entry : list) {
      const std::ptrdiff_t rowOwner = own_.contains(entry.row) ? -1 : ownerOf(entry.row);
      if (rowOwner >= 0) outgoing[rowOwner].push_back(entry);
      if (!piece_.storage.symmetric || own_.contains(entry.column)) continue;
      if (const std::ptrdiff_t columnOwner = ownerOf(entry.column); columnOwner != rowOwner)
        outgoing[columnOwner].push_back(entry);
    }
  }
  return outgoing;
}

RoutedEntries::Arrivals RoutedEntries::exchange(const Piece::Lists& lists, const std::vector<int>& ends) const {
  const int self = rankIn(comm_);
  const int ranks = ranksIn(comm_);
  std::vector<std::vector<StoredEntry>> outgoing;
  runTogether(comm_, [&] { outgoing = forOthers(lists, ends); });
  std::vector<long long> counts(ranks);
  for (int rank = 0; rank < ranks; ++rank) counts[rank] = static_cast<long long>(outgoing[rank].size());
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_LONG_LONG, counts.data(), 1, MPI_LONG_LONG, comm_);

  Arrivals arrivals;
  runTogether(comm_, [&] {
    if (*std::max_element(counts.begin(), counts.end()) > Limits::entriesPerRank) {
      throw TooLargeError(name_ + ": one rank would hold more entries than the limit of " +
                          std::to_string(Limits::entriesPerRank) + ". Use more ranks.");
    }
    arrivals.earlier.resize(std::accumulate(counts.begin(), counts.begin() + self, 0LL));
    arrivals.later.resize(std::accumulate(counts.begin() + self, counts.end(), 0LL));
  });

  MPI_Datatype entryType = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(StoredEntry), MPI_BYTE, &entryType);
  MPI_Type_commit(&entryType);
  std::vector<MPI_Request> requests;
  StoredEntry* target = arrivals.earlier.data();
  for (int rank = 0; rank < ranks; ++rank) {
    if (rank == self) target = arrivals.later.data();
    if (const auto count = static_cast<int>(counts[rank]); count > 0) {
      MPI_Irecv(target, count, entryType, rank, 0, comm_, &requests.emplace_back());
      target += count;
    }
    if (const auto count = static_cast<int>(outgoing[rank].size()); count > 0) {
      MPI_Isend(outgoing[rank].data(), count, entryType, rank, 0, comm_, &requests.emplace_back());
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  MPI_Type_free(&entryType);
  return arrivals;
}

}  // namespace RFDDES
