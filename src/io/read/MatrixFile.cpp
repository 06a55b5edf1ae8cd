// A plain Matrix Market coordinate file is cut into one piece of bytes for each rank and thread. Any other file can
// only be read from its start, so every rank streams through it and keeps its own rows. A faulty file is streamed too,
// once the pieces have shown the fault: only a reader that has seen all earlier lines can tell which line is the first
// at fault.
#include "io/read/MatrixFile.hpp"

#include <memory>
#include <optional>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/MatrixText.hpp"
#include "io/read/RoutedEntries.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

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
std::optional<Piece> readPiece(const std::string& path, long long fileSize, Share share, int knownSize,
                               long long& announced) try {
  LineReader top(decodeText(std::make_unique<FileSource>(path), path));
  if (!top.text().verbatim || !findMatrixMarketBanner(top)) return std::nullopt;
  const MatrixMarketHeader header = readMatrixMarketHeader(top, knownSize);
  if (!header.coordinate) return std::nullopt;

  const int threads = threadCount();
  const long long length = std::max(fileSize - top.offset(), 0LL) / share.ranks + 1;
  announced = header.entries;
  Piece piece{header.size, header.storage, Piece::Lists(threads), Piece::Lists(threads)};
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

std::optional<FileRows> readInPieces(const std::string& path, long long fileSize, Share share, int knownSize,
                                     MPI_Comm comm) {
  std::optional<Piece> read;
  long long announced = 0;
  runTogether(comm, [&] { read = readPiece(path, fileSize, share, knownSize, announced); });
  if (!onEveryRank(comm, read.has_value())) return std::nullopt;
  Piece& piece = read.value();
  long long total = 0;
  for (const std::vector<StoredEntry>& list : piece.real) total += static_cast<long long>(list.size());
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_LONG_LONG, MPI_SUM, comm);
  if (!onEveryRank(comm, total == announced)) return std::nullopt;

  const bool symmetric = piece.storage.symmetric;
  const RowRange own = share.rows(piece.size);
  const RoutedEntries routed(std::move(piece), own, path, comm);
  std::optional<FileRows> rows;
  runTogether(comm, [&] {
    if (!symmetric || !routed.hasMirroredPair()) rows = routed.rows();
  });
  if (!onEveryRank(comm, rows.has_value())) return std::nullopt;
  return rows;
}

}  // namespace

MatrixFile openMatrixFile(const std::string& path, MPI_Comm comm, int knownSize) {
  const Share share{rankIn(comm), ranksIn(comm)};
  std::optional<long long> fileSize;
  runTogether(comm, [&] {
    fileSize = regularFileSize(path);
    if (!fileSize && share.ranks > 1) {
      throw InputError(path + ": several ranks cannot read from one pipe or device. Use a regular file, or one rank.");
    }
  });
  MatrixFile file;
  if (fileSize) file.rows = readInPieces(path, *fileSize, share, knownSize, comm);
  if (file.rows) return file;
  runTogether(comm, [&] {
    Contents contents = readMatrixText(decodeText(std::make_unique<FileSource>(path), path), share, knownSize);
    if (contents.stored) file.rows = compressRows(*contents.stored, path);
    file.loose = std::move(contents.loose);
    for (const std::string& note : contents.notes) file.notes.push_back((path + ": ").append(note));
  });
  return file;
}

}  // namespace RFDDES
