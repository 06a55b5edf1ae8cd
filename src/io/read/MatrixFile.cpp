// A plain Matrix Market coordinate file is cut into one piece of bytes for each rank and thread. Any other file can
// only be read from its start, so every rank streams through it and keeps its own rows. A faulty file is streamed too,
// once the pieces have shown the fault: only a reader that has seen all earlier lines can tell which line is the first
// at fault.
#include "io/read/MatrixFile.hpp"

#include <memory>
#include <numeric>
#include <optional>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/Limits.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/MatrixText.hpp"
#include "support/Lists.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// The real or the imaginary parts, in a list for each thread.
using Lists = std::vector<std::vector<StoredEntry>>;

struct Piece {
  MatrixMarketHeader header;
  Lists real;
  Lists imaginary;
};

/// The entries on the lines that start in `length` bytes from `offset`, of which about `expected` are there.
StoredMatrix readBytes(const std::string& path, const MatrixMarketHeader& header, long long offset, long long length,
                       long long expected) {
  // From one byte early, the first line is the rest of one that belongs to the piece before, or just its ending.
  LineReader lines({path, std::make_unique<FileSource>(path, offset - 1)});
  lines.next();
  StoredMatrix matrix(header.size, header.storage, {0, header.size});
  constexpr long long shortestLine = 4;
  matrix.entries().reserve(std::min(expected * 5 / 4, length / shortestLine) + 1);
  readCoordinateLines(lines, header, length + 1, matrix);
  return matrix;
}

/// The entries on the lines that start in this rank's part of the bytes; nothing if the file must be streamed.
std::optional<Piece> readPiece(const std::string& path, long long fileSize, Share share, int knownSize) try {
  LineReader top(decodeText(std::make_unique<FileSource>(path), path));
  if (!top.text().verbatim || !findMatrixMarketBanner(top)) return std::nullopt;
  const MatrixMarketHeader header = readMatrixMarketHeader(top, knownSize);
  if (!header.coordinate) return std::nullopt;

  const int threads = threadCount();
  const long long length = std::max(fileSize - top.offset(), 0LL) / share.ranks + 1;
  Piece piece{header, Lists(threads), Lists(threads)};
  parallelFor("RFDDES::Input::read", threads, [&](int thread) {
    const long long first = length * thread / threads;
    StoredMatrix matrix = readBytes(path, header, top.offset() + share.rank * length + first,
                                    length * (thread + 1) / threads - first, header.entries / share.ranks / threads);
    piece.real[thread] = std::move(matrix.entries());
    piece.imaginary[thread] = std::move(matrix.imaginaryParts());
  });
  return piece;
} catch (const InputError&) {
  return std::nullopt;
}

std::vector<std::vector<StoredEntry>> entriesForOtherRanks(const Lists& lists, const MatrixMarketHeader& header,
                                                           Share share) {
  const int size = header.size;
  const RowRange own = share.rows(size);
  std::vector<std::vector<StoredEntry>> outgoing(share.ranks);
  for (const std::vector<StoredEntry>& list : lists) {
    for (const StoredEntry& entry : list) {
      const int rowOwner = own.contains(entry.row) ? share.rank : share.owner(entry.row, size);
      if (rowOwner != share.rank) outgoing[rowOwner].push_back(entry);
      if (!header.storage.symmetric || own.contains(entry.column)) continue;
      const int columnOwner = share.owner(entry.column, size);
      if (columnOwner != rowOwner) outgoing[columnOwner].push_back(entry);
    }
  }
  return outgoing;
}

/// The entries of other pieces that bear on this rank's rows, in the order of the file.
struct Arrivals {
  std::vector<StoredEntry> earlier;
  std::vector<StoredEntry> later;

  [[nodiscard]] EntryLists around(const Lists& own) const {
    EntryLists lists{&earlier};
    for (const std::vector<StoredEntry>& list : own) lists.push_back(&list);
    lists.push_back(&later);
    return lists;
  }
};

Arrivals exchangeEntries(const Lists& lists, const MatrixMarketHeader& header, Share share, const std::string& path,
                         MPI_Comm comm) {
  std::vector<std::vector<StoredEntry>> outgoing;
  runTogether(comm, [&] { outgoing = entriesForOtherRanks(lists, header, share); });
  std::vector<long long> counts(share.ranks);
  for (int rank = 0; rank < share.ranks; ++rank) counts[rank] = static_cast<long long>(outgoing[rank].size());
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_LONG_LONG, counts.data(), 1, MPI_LONG_LONG, comm);

  Arrivals arrivals;
  runTogether(comm, [&] {
    if (*std::max_element(counts.begin(), counts.end()) > Limits::entriesPerRank) {
      throw TooLargeError(path + ": one rank would hold more entries than the limit of " +
                          std::to_string(Limits::entriesPerRank) + ". Use more ranks.");
    }
    arrivals.earlier.resize(std::accumulate(counts.begin(), counts.begin() + share.rank, 0LL));
    arrivals.later.resize(std::accumulate(counts.begin() + share.rank, counts.end(), 0LL));
  });

  MPI_Datatype entryType = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(StoredEntry), MPI_BYTE, &entryType);
  MPI_Type_commit(&entryType);
  std::vector<MPI_Request> requests;
  StoredEntry* target = arrivals.earlier.data();
  for (int rank = 0; rank < share.ranks; ++rank) {
    if (rank == share.rank) target = arrivals.later.data();
    if (const auto count = static_cast<int>(counts[rank]); count > 0) {
      MPI_Irecv(target, count, entryType, rank, 0, comm, &requests.emplace_back());
      target += count;
    }
    if (const auto count = static_cast<int>(outgoing[rank].size()); count > 0) {
      MPI_Isend(outgoing[rank].data(), count, entryType, rank, 0, comm, &requests.emplace_back());
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  MPI_Type_free(&entryType);
  return arrivals;
}

std::optional<FileRows> readInPieces(const std::string& path, long long fileSize, Share share, int knownSize,
                                     MPI_Comm comm) {
  std::optional<Piece> read;
  runTogether(comm, [&] { read = readPiece(path, fileSize, share, knownSize); });
  if (!onEveryRank(comm, read.has_value())) return std::nullopt;
  const Piece& piece = read.value();
  long long total = 0;
  for (const std::vector<StoredEntry>& list : piece.real) total += static_cast<long long>(list.size());
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_LONG_LONG, MPI_SUM, comm);
  if (!onEveryRank(comm, total == piece.header.entries)) return std::nullopt;

  const MatrixMarketHeader& header = piece.header;
  const Arrivals real = exchangeEntries(piece.real, header, share, path, comm);
  const Arrivals imaginary =
      header.storage.complex ? exchangeEntries(piece.imaginary, header, share, path, comm) : Arrivals();
  std::optional<FileRows> rows;
  runTogether(comm, [&] {
    const EntryLists realLists = real.around(piece.real);
    const EntryLists imaginaryLists = imaginary.around(piece.imaginary);
    if (header.storage.symmetric && findMirroredPair(joined<EntryLists::value_type>({realLists, imaginaryLists})))
      return;
    rows = compressRows(realLists, imaginaryLists, header.size, header.storage, share.rows(header.size), path);
  });
  if (!onEveryRank(comm, rows.has_value())) return std::nullopt;
  return rows;
}

FileRows readAsStream(const std::string& path, Share share, int knownSize, MPI_Comm comm) {
  FileRows rows;
  runTogether(comm, [&] {
    const StoredMatrix matrix = readMatrixText(decodeText(std::make_unique<FileSource>(path), path), share, knownSize);
    rows = compressRows(matrix, path);
  });
  return rows;
}

}  // namespace

FileRows readMatrixFile(const std::string& path, MPI_Comm comm, int knownSize) {
  const Share share{rankIn(comm), ranksIn(comm)};
  std::optional<long long> fileSize;
  runTogether(comm, [&] {
    fileSize = regularFileSize(path);
    if (!fileSize && share.ranks > 1) {
      throw InputError(path + ": several ranks cannot read from one pipe or device. Use a regular file, or one rank.");
    }
  });
  if (fileSize) {
    if (std::optional<FileRows> rows = readInPieces(path, *fileSize, share, knownSize, comm)) return std::move(*rows);
  }
  return readAsStream(path, share, knownSize, comm);
}

}  // namespace RFDDES
