#include "api/TpetraInput.hpp"

#include <array>
#include <limits>
#include <string>
#include <utility>

#include "api/Numbering.hpp"
#include "api/PointRows.hpp"
#include "api/TpetraVectors.hpp"
#include "problem/Buckling.hpp"
#include "problem/Constraints.hpp"
#include "support/Compatibility.hpp"
#include "support/Hash.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Returns the size.
Tpetra::global_size_t checkShape(const Matrix& matrix, const Comm& comm, const std::string& name) {
  if (comm.any(!matrix.isFillComplete())) throw InputError(text("Call fillComplete() on ", name, " before solving."));
  const auto rows = matrix.getRangeMap()->getGlobalNumElements();
  const auto columns = matrix.getDomainMap()->getGlobalNumElements();
  if (rows != columns) throw InputError(text(name, " is not square: it is ", rows, " x ", columns, "."));
  return rows;
}

Sparse readRows(const Matrix& matrix, const Numbering& numbering, const Comm& comm, const std::string& name) {
  PointRows local(matrix);
  const std::vector<int> rowNumbers = numbering.numbersOf(local.rowIndices, name);
  const std::vector<int> columnNumbers = numbering.numbersOf(local.columnIndices, name);
  Sparse rows = std::move(local.entries);
  for (int& column : rows.index) column = columnNumbers[column];
  const std::vector<int>& offsets = numbering.offsets();
  const int ownRows = offsets[comm.rank() + 1] - offsets[comm.rank()];
  bool inPlace = rows.rows() == ownRows;
  for (int i = 0; i < rows.rows(); ++i) inPlace = inPlace && rowNumbers[i] == offsets[comm.rank()] + i;
  if (!comm.any(!inPlace)) return rows;

  std::vector<std::vector<Entry>> outgoing(comm.size());
  for (int i = 0; i < rows.rows(); ++i) {
    const int owner = ownerOf(offsets, rowNumbers[i]);
    for (Offset k = rows.start[i]; k < rows.start[i + 1]; ++k) {
      outgoing[owner].push_back({rowNumbers[i] - offsets[owner], rows.index[k], rows.value[k]});
    }
  }
  std::vector<Entry> received;
  for (const auto& list : comm.exchange(std::move(outgoing))) received.insert(received.end(), list.begin(), list.end());
  return fromEntries(ownRows, received);
}

/// Each entry a + i b becomes the block [a -b; b a].
Sparse embedded(const Sparse& real, const Sparse& imaginary) {
  Sparse result;
  result.index.reserve(2 * (real.entries() + imaginary.entries()));
  result.value.reserve(result.index.capacity());
  for (int i = 0; i < real.rows(); ++i) {
    for (const int part : {0, 1}) {
      // Merging keeps sorted rows sorted.
      Offset l = imaginary.start[i];
      const auto pushImaginaryBelow = [&](int column) {
        for (; l < imaginary.start[i + 1] && 2 * imaginary.index[l] + 1 - part < column; ++l) {
          result.push(2 * imaginary.index[l] + 1 - part, (2 * part - 1) * imaginary.value[l]);
        }
      };
      for (Offset k = real.start[i]; k < real.start[i + 1]; ++k) {
        pushImaginaryBelow(2 * real.index[k] + part);
        result.push(2 * real.index[k] + part, real.value[k]);
      }
      pushImaginaryBelow(std::numeric_limits<int>::max());
      result.endRow();
    }
  }
  return result;
}

std::array<std::string, 2> namesOf(bool buckling) {
  return {buckling ? "K" : "A", buckling ? "G" : "M"};
}

std::string imaginaryPartOf(const std::string& name) {
  return "the imaginary part of " + name;
}

}  // namespace

void checkShapes(const TpetraProblem& problem, bool buckling, const Comm& comm) {
  const auto [first, second] = namesOf(buckling);
  const int parts = problem.isComplex() ? 2 : 1;
  const auto size = checkShape(*problem.a, comm, first);
  const Tpetra::global_size_t largestSize = (std::numeric_limits<int>::max() - 1) / parts;
  if (size == 0 || size > largestSize) {
    throw InputError(text(first, " has ", size, " rows, but its size must be from 1 to ", largestSize, "."));
  }
  if (problem.m.is_null() && buckling) throw InputError("Buckling needs a second matrix: G, the geometric stiffness.");
  if (problem.m.is_null() && !problem.imaginaryM.is_null())
    throw InputError("M has an imaginary part, but no real one.");
  for (const auto& [matrix, name] : {std::pair{problem.m, second},
                                     {problem.imaginaryA, imaginaryPartOf(first)},
                                     {problem.imaginaryM, imaginaryPartOf(second)}}) {
    if (const auto rows = matrix.is_null() ? size : checkShape(*matrix, comm, name); rows != size) {
      throw InputError(text(first, " and ", name, " differ in size: ", first, " has ", size, " rows and ", name,
                            " has ", rows, "."));
    }
  }
}

Teuchos::RCP<const Map> mapOfRows(const Matrix& a, const Comm& comm) {
  const auto rows = a.getRowMap();
  const auto size = static_cast<long long>(a.getRangeMap()->getGlobalNumElements());
  const bool everyRowOnce =
      !isBlockMatrix(a) && comm.total(localSize(*rows)) == size && Numbering(*rows, comm).oneToOne();
  return everyRowOnce ? rows : a.getRangeMap();
}

RowPencil readPencil(TpetraProblem& problem, bool buckling, const Map& map, const Comm& comm) {
  if (comm.total(localSize(map)) != static_cast<long long>(map.getGlobalNumElements())) {
    throw InputError("A is replicated on every rank. Distribute its rows, or give it a communicator of one rank.");
  }
  const Numbering numbering(map, comm);
  const Form form{problem.isComplex(), buckling};
  const int rows = localSize(map);
  const auto read = [&](auto& realPart, auto& imaginaryPart, const std::string& name) {
    const auto real = std::exchange(realPart, Teuchos::null);
    const auto imaginary = std::exchange(imaginaryPart, Teuchos::null);
    Sparse matrix = real.is_null() ? Sparse() : readRows(*real, numbering, comm, name);
    for (int i = 0; real.is_null() && i < rows; ++i) {
      matrix.push(numbering.offsets()[comm.rank()] + i, 1);
      matrix.endRow();
    }
    if (!form.complex) return matrix;
    return embedded(matrix, imaginary.is_null() ? fromEntries(rows, {})
                                                : readRows(*imaginary, numbering, comm, imaginaryPartOf(name)));
  };
  SparsePair pair{read(problem.a, problem.imaginaryA, namesOf(buckling)[0]),
                  read(problem.m, problem.imaginaryM, namesOf(buckling)[1])};
  if (buckling) std::swap(pair.stiffness, pair.mass);
  std::vector<long long> names;
  for (int i = 0; i < rows; ++i)
    names.insert(names.end(), form.copies(), map.getGlobalElement(i) - map.getIndexBase() + 1);

  RowPencil pencil(comm, std::move(pair), names, form);
  // After the checks, so that they quote the entries as they were given.
  if (buckling) pencil = fromBuckling(std::move(pencil));
  if (problem.auxiliary.is_null()) return pencil;
  const TpetraVectors auxiliary(*problem.auxiliary, "auxiliary vector", pencil, map);
  if (auxiliary.count() == 0) return pencil;
  Dense vectors = auxiliary.read(0, auxiliary.count());
  return constrained(std::move(pencil), std::move(vectors));
}

std::size_t fingerprintOf(const TpetraProblem& problem, const Map& map) {
  Fingerprint print;
  const auto addMap = [&](const Map& rows) {
    print.add(mapped(sequence(localSize(rows)), [&](int i) { return rows.getGlobalElement(i); }));
  };
  addMap(map);
  for (const auto& matrix : {problem.a, problem.m, problem.imaginaryA, problem.imaginaryM}) {
    print.add(matrix.is_null() ? 0 : fingerprintOf(*matrix));
  }
  for (std::size_t j = 0; !problem.auxiliary.is_null() && j < problem.auxiliary->getNumVectors(); ++j) {
    if (j == 0) addMap(*problem.auxiliary->getMap());
    const Teuchos::ArrayRCP<const double> column = problem.auxiliary->getData(j);
    print.add(column.get(), column.size());
  }
  return print.value;
}

}  // namespace RFDDES
