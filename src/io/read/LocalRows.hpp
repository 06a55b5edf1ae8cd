// One rank's rows of a square matrix, compressed.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

struct LocalRows {
  int size = 0;  ///< Of the whole matrix.
  RowRange range;
  std::vector<std::size_t> starts{0};  ///< Where each row starts in `columns` and `values`, and where the last ends.
  std::vector<int> columns;            ///< Global, from 0, strictly ascending in each row.
  std::vector<double> values;
};

/// The real part, with the imaginary one if the file is complex.
struct FileRows : LocalRows {
  std::optional<LocalRows> imaginary;
};

/// Returns the free pages of the heap, if the arrays for so many entries are mapped apart from it. Smaller ones reuse
/// those pages, which is several times cheaper than touching new ones.
void makeRoomFor(std::size_t entries);

/// Builds the rows in `range` from lists of entries, which may hold entries of other rows too. Repeated entries are
/// summed in the order given, so the result does not depend on how the file was split. Zeros are dropped, unless
/// `storage` keeps them. Throws InputError, with `name`, if a sum overflows.
FileRows compressRows(const EntryLists& real, const EntryLists& imaginary, int size, Storage storage, RowRange range,
                      const std::string& name);

/// The same for the rows that a matrix has kept.
FileRows compressRows(const StoredMatrix& matrix, const std::string& name);

}  // namespace RFDDES
