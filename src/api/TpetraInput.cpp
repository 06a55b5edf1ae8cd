#include "api/TpetraInput.hpp"

#include <array>
#include <limits>
#include <string>

#include "api/Numbering.hpp"
#include "api/PointRows.hpp"
#include "problem/Buckling.hpp"
#include "problem/Constraints.hpp"
#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::vector<int> numbersOf(const std::vector<long long>& indices, const Numbering& numbering, const Comm& comm,
                           const std::string& name) {
  std::vector<int> numbers = numbering.numbersOf(indices);
  comm.together([&] {
    for (int k = 0; k < length(numbers); ++k) {
      if (numbers[k] < 0)
        throw InputError(text(name, " has the global index ", indices[k], ", which is no row of the first matrix."));
    }
  });
  return numbers;
}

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
  const std::vector<int> rowNumbers = numbersOf(local.rowIndices, numbering, comm, name);
  const std::vector<int> columnNumbers = numbersOf(local.columnIndices, numbering, comm, name);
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
  for (int i = 0; i < real.rows(); ++i) {
    for (const int part : {0, 1}) {
      for (Offset k = real.start[i]; k < real.start[i + 1]; ++k) result.push(2 * real.index[k] + part, real.value[k]);
      for (Offset k = imaginary.start[i]; k < imaginary.start[i + 1]; ++k) {
        result.push(2 * imaginary.index[k] + 1 - part, (2 * part - 1) * imaginary.value[k]);
      }
      result.endRow();
    }
  }
  return result;
}

/// The vectors on the rows of the pencil. A complex one comes as two columns, and goes to two rows for each unknown.
Dense readVectors(const MultiVector& vectors, int parts, const Numbering& numbering, const Comm& comm) {
  const Map& map = *vectors.getMap();
  std::vector<long long> indices(localSize(map));
  for (int i = 0; i < length(indices); ++i) indices[i] = map.getGlobalElement(i);
  const Dense given(length(indices), static_cast<int>(vectors.getNumVectors()));
  const int count = given.columns / parts;
  for (int j = 0; j < given.columns; ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors.getData(j);
    for (int i = 0; i < given.rows; ++i) given(i, j % parts * count + j / parts) = column[i];
  }
  const std::vector<int>& offsets = numbering.offsets();
  const int rows = offsets[comm.rank() + 1] - offsets[comm.rank()];
  Dense owned = zeros(parts * rows, count);
  Exchange(comm, offsets, numbersOf(indices, numbering, comm, "The map of the auxiliary vectors"))
      .addBack(given, {owned.data, rows, given.columns, given.columns});
  return owned;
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
  if (problem.auxiliary.is_null()) return;
  if (const long long rows = comm.total(localSize(*problem.auxiliary->getMap()));
      rows != static_cast<long long>(size)) {
    throw InputError(
        text("The auxiliary vectors have ", rows, " rows on all ranks together, but ", first, " has ", size, "."));
  }
  if (problem.auxiliary->getNumVectors() % parts != 0) {
    throw InputError("The problem is complex, so each auxiliary vector takes two columns, but their number is odd.");
  }
}

Teuchos::RCP<const Map> mapOfRows(const Matrix& a, const Comm& comm) {
  const auto rows = a.getRowMap();
  const auto size = static_cast<long long>(a.getRangeMap()->getGlobalNumElements());
  const bool everyRowOnce =
      !isBlockMatrix(a) && comm.total(localSize(*rows)) == size && Numbering(*rows, comm).oneToOne();
  return everyRowOnce ? rows : a.getRangeMap();
}

RowPencil readPencil(const TpetraProblem& problem, bool buckling, const Map& map, const Comm& comm) {
  if (comm.total(localSize(map)) != static_cast<long long>(map.getGlobalNumElements())) {
    throw InputError("A is replicated on every rank. Distribute its rows, or give it a communicator of one rank.");
  }
  const Numbering numbering(map, comm);
  const Form form{problem.isComplex(), buckling};
  const int rows = localSize(map);
  const auto read = [&](const auto& real, const auto& imaginary, const std::string& name) {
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
  if (problem.auxiliary.is_null() || problem.auxiliary->getNumVectors() == 0) return pencil;
  return constrained(std::move(pencil), readVectors(*problem.auxiliary, form.copies(), numbering, comm));
}

}  // namespace RFDDES
