// A plain Matrix Market coordinate file is cut into pieces of bytes for the ranks and threads. Any other file can
// only be read from its start, so every rank streams through it and keeps its own rows. A faulty file is streamed too,
// once the pieces have shown the fault: only a reader that has seen all earlier lines can tell which line is the first
// at fault. So is one that counts from 0.
#include "io/read/MatrixFile.hpp"

#include <atomic>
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
  matrix.entries().reserve(std::min(expected * 9 / 8, length / shortestLine) + 1);
  readCoordinateLines(lines, header, length + 1, matrix);
  return matrix;
}

struct ReadPiece {
  Piece piece;
  long long announced;
  bool reachesEnd;
};

/// The entries on the lines that start in this rank's part of the bytes; nothing if the file must be streamed.
std::optional<ReadPiece> readPiece(const std::string& path, long long fileSize, Share share, int knownSize) try {
  LineReader top(decodeText(std::make_unique<FileSource>(path), path));
  if (!top.text().verbatim || !findMatrixMarketBanner(top)) return std::nullopt;
  const MatrixMarketHeader header = readMatrixMarketHeader(top, knownSize);
  if (!header.coordinate) return std::nullopt;

  const long long length = std::max(fileSize - top.offset(), 0LL) / share.ranks + 1;
  // The entries of so many bytes stay in the heap, where what comes after them can reuse their pages.
  constexpr long long longestPart = 16 << 20;
  const int parts = threadCount() * static_cast<int>(length / longestPart / threadCount() + 1);
  std::atomic<bool> hasZero = false;
  std::atomic<bool> reachesEnd = false;
  Piece piece{header.size, header.storage, Piece::Lists(parts), Piece::Lists(parts)};
  parallelFor("RFDDES::Input::read", parts, [&](int part) {
    const long long first = length * part / parts;
    StoredMatrix matrix = readBytes(path, header, top.offset() + share.rank * length + first,
                                    length * (part + 1) / parts - first, header.entries / share.ranks / parts);
    if (matrix.firstLineOfZero() > 0) hasZero = true;
    if (matrix.reachesEnd()) reachesEnd = true;
    piece.real[part] = std::move(matrix.entries());
    piece.imaginary[part] = std::move(matrix.imaginaryParts());
  });
  if (hasZero) return std::nullopt;
  return ReadPiece{std::move(piece), header.entries, reachesEnd};
} catch (const InputError&) {
  return std::nullopt;
}

std::optional<MatrixFile> readInPieces(const std::string& path, long long fileSize, Share share, int knownSize,
                                       MPI_Comm comm) {
  std::optional<ReadPiece> read;
  runTogether(comm, [&] { read = readPiece(path, fileSize, share, knownSize); });
  if (!onEveryRank(comm, read.has_value())) return std::nullopt;
  Piece& piece = read.value().piece;
  long long total = 0;
  for (const std::vector<StoredEntry>& list : piece.real) total += static_cast<long long>(list.size());
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_LONG_LONG, MPI_SUM, comm);
  if (!onEveryRank(comm, total == read.value().announced)) return std::nullopt;

  const bool symmetric = piece.storage.symmetric;
  const RowRange own = share.rows(piece.size);
  const RoutedEntries routed(std::move(piece), own, path, comm);
  MatrixFile file;
  runTogether(comm, [&] {
    if (!symmetric || !routed.hasMirroredPair()) file.rows = routed.rows();
  });
  if (!onEveryRank(comm, file.rows.has_value())) return std::nullopt;
  if (onEveryRank(comm, !read.value().reachesEnd)) file.firstIndex = FirstIndex::open;
  return file;
}

/// Collective.
TableReading chooseReading(TableReadings table, MPI_Comm comm) {
  std::vector<LooseMatrix::Symmetry> symmetries;
  runTogether(comm, [&] {
    if (table.isCertain()) return;
    for (const TableReading& reading : table.readings) symmetries.push_back(reading.matrix.symmetry());
  });
  for (LooseMatrix::Symmetry& symmetry : symmetries) {
    for (bool* found : {&symmetry.paired, &symmetry.unequal, &symmetry.imaginaryDiagonal}) {
      *found = !onEveryRank(comm, !*found);
    }
  }
  return table.take(symmetries);
}

}  // namespace

MatrixFile openMatrixFile(const std::string& path, ReadRequest request, MPI_Comm comm) {
  const Share share = request.share = {rankIn(comm), ranksIn(comm)};
  request.open = openRegularFile;
  std::optional<long long> fileSize;
  runTogether(comm, [&] {
    fileSize = regularFileSize(path);
    if (!fileSize && share.ranks > 1) {
      throw InputError(path + ": several ranks cannot read from one pipe or device. Use a regular file, or one rank.");
    }
  });
  if (fileSize && !request.fromZero) {
    if (auto file = readInPieces(path, *fileSize, share, request.knownSize, comm)) return std::move(*file);
  }
  MatrixFile file;
  runTogether(comm, [&] {
    file = {readMatrixText(decodeText(std::make_unique<FileSource>(path), path), request), std::nullopt};
    if (file.stored) file.rows = compressRows(*file.stored, path);
    file.stored.reset();
  });
  if (file.table) {
    TableReading reading = chooseReading(std::move(*file.table), comm);
    file.table.reset();
    file.loose.emplace("", std::move(reading.matrix));
    file.notes.insert(file.notes.end(), reading.notes.begin(), reading.notes.end());
  }
  for (std::string& note : file.notes) note.insert(0, path + ": ");
  return file;
}

}  // namespace RFDDES
