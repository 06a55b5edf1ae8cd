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

/// One of the two members is set, or for an absent M neither.
struct Chosen {
  std::optional<FileRows> rows;
  std::optional<LooseMatrix> loose;
  FirstIndex firstIndex = FirstIndex::one;
};

std::string namesIn(const MatrixFile& file) {
  std::string names;
  for (const auto& entry : file.loose) names.append(names.empty() ? "" : ", ").append(excerpt(entry.first));
  return names;
}

Chosen choose(MatrixFile& file, const MatrixSource& source, const Role& role) {
  const bool isNamed = !source.name.empty();
  if (file.rows || file.loose.count("") > 0) {
    if (isNamed && !file.tookName)
      throw InputError(source.path + ": the file holds one matrix, so it takes no name after a colon.");
    if (file.rows) return {std::exchange(file.rows, std::nullopt), std::nullopt, file.firstIndex};
  }
  if (!isNamed && !role.refusal.empty()) throw InputError(role.refusal);
  const std::string& name = isNamed ? source.name : role.name;
  auto found = file.loose.find(upperCase(name));
  if (found == file.loose.end() && !isNamed && !role.stated && file.loose.size() == 1) found = file.loose.begin();
  if (found == file.loose.end() && name.empty()) {
    throw InputError(text(source.path, ": the file holds the matrices ", namesIn(file),
                          ". Say which is which, as in FILE:STIFFNESS FILE:MASS."));
  }
  if (found == file.loose.end()) {
    throw InputError(text(source.path, ": there is no square matrix ", excerpt(name), ". Choose one as FILE:NAME",
                          file.loose.empty() ? "" : ", from ", namesIn(file), "."));
  }
  return {std::nullopt, std::move(file.loose.extract(found).mapped())};
}

/// The mass of a file that came alone, and whose stiffness has been taken.
Chosen ownMass(MatrixFile& file, const MatrixSource& source) {
  const Role& role = file.mass;
  if (role.stated || !role.refusal.empty() || file.loose.count(role.name) > 0) return choose(file, source, role);
  if (file.loose.empty()) return {};
  throw InputError(text(source.path, ": there is no mass", role.name.empty() ? "" : " ", role.name, ". Give one of ",
                        namesIn(file), " as a second FILE:NAME, or ask for FILE:", file.stiffness.name, " alone."));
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
  Piece piece;
  runTogether(comm, [&] {
    piece = matrix.takeSample(numbers.size(), storage, [&](long long key) { return numbers.of(matrix, key); });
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

PencilFiles readPencilFiles(const std::string& first, const std::string& second, MPI_Comm comm, const ReadAs& readAs) {
  const MatrixSource aSource(first);
  const MatrixSource mSource(second);
  // A misspelt name of M should not have to wait until A is read.
  if (!second.empty()) runTogether(comm, [&] { regularFileSize(mSource.path); });

  PencilFiles pencil;
  const auto open = [&](const MatrixSource& source, int knownSize, bool fromZero) {
    MatrixFile opened = openMatrixFile(source.path, {{}, knownSize, readAs, source.name, fromZero}, comm);
    pencil.notes.insert(pencil.notes.end(), opened.notes.begin(), opened.notes.end());
    return opened;
  };
  MatrixFile file = open(aSource, 0, false);
  Chosen a = choose(file, aSource, file.stiffness);
  Chosen m;
  if (!second.empty()) {
    const bool isAtHand = mSource.path == aSource.path &&
                          file.loose.count(mSource.name.empty() ? file.mass.name : upperCase(mSource.name)) > 0;
    if (!isAtHand) file = open(mSource, a.rows ? a.rows->size : 0, a.firstIndex == FirstIndex::zero);
    m = choose(file, mSource, file.mass);
  } else if (aSource.name.empty()) {
    m = ownMass(file, aSource);
  }
  file = {};
  if (a.firstIndex == FirstIndex::open && m.firstIndex == FirstIndex::zero) {
    throw InputError(text(second, " counts from 0, and ", first, " has neither the index 0 nor the last from 1. ",
                          "Add its first or last diagonal entry, with the value 0."));
  }

  const auto pointer = [](const Chosen& chosen) { return chosen.loose ? &*chosen.loose : nullptr; };
  const int statedSize = a.rows ? a.rows->size : m.rows ? m.rows->size : 0;
  const bool fromZero = a.firstIndex == FirstIndex::zero || m.firstIndex == FirstIndex::zero;
  std::optional<RowNumbers> numbers;
  runTogether(comm, [&] { numbers.emplace(pointer(a), pointer(m), statedSize, fromZero); });
  pencil.labels.rows = numbers.value().labels();
  pencil.a = rowsOf(std::move(a), numbers.value(), pencil.notes, comm);
  if (m.rows || m.loose) pencil.m = rowsOf(std::move(m), numbers.value(), pencil.notes, comm);
  return pencil;
}

}  // namespace RFDDES
