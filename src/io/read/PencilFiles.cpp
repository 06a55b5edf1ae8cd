#include "io/read/PencilFiles.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/Words.hpp"
#include "io/read/MatrixFile.hpp"
#include "io/read/RoutedEntries.hpp"
#include "io/read/RowNumbers.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr const char* stiffnessName = "KAAX";
constexpr const char* massName = "MAAX";

/// One of the two members is set, or for an absent M neither.
struct Chosen {
  std::optional<FileRows> rows;
  std::optional<LooseMatrix> loose;
};

std::string namesIn(const MatrixFile& file) {
  std::string names;
  for (const auto& entry : file.loose) names.append(names.empty() ? "" : ", ").append(excerpt(entry.first));
  return names;
}

Chosen choose(MatrixFile& file, const MatrixSource& source, const char* usual) {
  if (file.rows || file.loose.count("") > 0) {
    if (!source.name.empty())
      throw InputError(source.path + ": the file holds one matrix, so it takes no name after a colon.");
    if (file.rows) return {std::move(file.rows), std::nullopt};
  }
  auto found = file.loose.find(source.name.empty() ? usual : upperCase(source.name));
  if (found == file.loose.end() && source.name.empty() && file.loose.size() == 1) found = file.loose.begin();
  if (found == file.loose.end()) {
    throw InputError(text(source.path, ": there is no square matrix ",
                          excerpt(source.name.empty() ? usual : source.name), ". Choose one as FILE:NAME, from ",
                          namesIn(file), "."));
  }
  return {std::nullopt, std::move(file.loose.extract(found).mapped())};
}

/// Collective. Whether a matrix holds one triangle.
bool holdsOneTriangle(const LooseMatrix& matrix, MPI_Comm comm) {
  if (matrix.symmetric == false) return false;
  LooseMatrix::Mirroring found;
  runTogether(comm, [&] { found = matrix.mirroring(); });
  if (onEveryRank(comm, !found.paired)) return true;
  runTogether(comm, [&] {
    if (matrix.symmetric && found.paired) {
      throw InputError(
          matrix.name + ": the matrix is declared symmetric, but the entry " + matrix.position(*found.paired) +
          " is stored in both triangles. They could be copies or terms of a sum: keep one, or give it the form 1.");
    }
    if (!matrix.symmetric && found.lone) {
      throw InputError(
          matrix.name + ": some entries are stored in both triangles, but " + matrix.position(*found.lone) +
          " in one only. Without a header, a file must hold one triangle, or both in full. Is it cut short?");
    }
  });
  return false;
}

/// Collective.
FileRows rowsOf(Chosen chosen, const RowNumbers& numbers, std::vector<std::string>& notes, MPI_Comm comm) {
  if (chosen.rows) return std::move(*chosen.rows);
  LooseMatrix& matrix = chosen.loose.value();
  const bool oneTriangle = holdsOneTriangle(matrix, comm);
  const Storage storage{oneTriangle, matrix.complex, !matrix.symmetric};
  if (oneTriangle && matrix.complex && storage.conjugated) {
    notes.push_back(matrix.name + ": It holds one triangle of a complex matrix, which was taken to be Hermitian.");
  }
  if (matrix.announced > 0) notes.push_back(matrix.shortfall() + " The others count as empty. Is it cut short?");
  Piece piece{numbers.size(), storage, Piece::Lists(1), Piece::Lists(1)};
  runTogether(comm, [&] {
    piece.real[0].reserve(matrix.sample.size());
    for (const LooseEntry& entry : std::exchange(matrix.sample, {})) {
      const int row = numbers.of(entry.row);
      const int column = numbers.of(entry.column);
      piece.real[0].push_back({row, column, entry.real});
      if (matrix.complex) piece.imaginary[0].push_back({row, column, entry.imaginary});
    }
  });
  const RoutedEntries routed(std::move(piece), Share{rankIn(comm), ranksIn(comm)}.rows(numbers.size()), matrix.name,
                             comm);
  FileRows rows;
  runTogether(comm, [&] { rows = routed.rows(); });
  return rows;
}

}  // namespace

MatrixSource::MatrixSource(const std::string& argument) : path(argument) {
  std::error_code unreadable;
  const std::size_t colon = argument.rfind(':');
  if (colon == std::string::npos || std::filesystem::exists(argument, unreadable)) return;
  if (!std::filesystem::exists(argument.substr(0, colon), unreadable)) return;
  path = argument.substr(0, colon);
  name = argument.substr(colon + 1);
}

PencilFiles readPencilFiles(const std::string& first, const std::string& second, MPI_Comm comm) {
  const MatrixSource aSource(first);
  const MatrixSource mSource(second);
  // A misspelt name of M should not have to wait until A is read.
  if (!second.empty()) runTogether(comm, [&] { regularFileSize(mSource.path); });

  PencilFiles pencil;
  MatrixFile file = openMatrixFile(aSource.path, comm);
  pencil.notes = file.notes;
  Chosen a = choose(file, aSource, stiffnessName);
  Chosen m;
  if (!second.empty()) {
    const bool isAtHand =
        mSource.path == aSource.path && file.loose.count(mSource.name.empty() ? massName : upperCase(mSource.name)) > 0;
    if (!isAtHand) {
      file = openMatrixFile(mSource.path, comm, a.rows ? a.rows->size : 0);
      pencil.notes.insert(pencil.notes.end(), file.notes.begin(), file.notes.end());
    }
    m = choose(file, mSource, massName);
  } else if (aSource.name.empty() && !file.loose.empty()) {
    if (file.loose.count(massName) == 0) {
      throw InputError(text(first, ": there is no mass ", massName, ". Give one of ", namesIn(file),
                            " as a second FILE:NAME, or ask for FILE:", stiffnessName, " alone."));
    }
    m = choose(file, aSource, massName);
  }
  file = {};

  const auto pointer = [](const Chosen& chosen) { return chosen.loose ? &*chosen.loose : nullptr; };
  const int statedSize = a.rows ? a.rows->size : m.rows ? m.rows->size : 0;
  std::optional<RowNumbers> numbers;
  runTogether(comm, [&] { numbers.emplace(pointer(a), pointer(m), statedSize); });
  pencil.labels.rows = numbers.value().labels();
  pencil.a = rowsOf(std::move(a), numbers.value(), pencil.notes, comm);
  if (m.rows || m.loose) pencil.m = rowsOf(std::move(m), numbers.value(), pencil.notes, comm);
  return pencil;
}

}  // namespace RFDDES
