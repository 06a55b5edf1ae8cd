// The entries of a matrix as a file stores them, and the checks that all file formats share.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "io/Share.hpp"
#include "io/read/LineReader.hpp"

namespace RFDDES {

/// Indices count from 0.
struct StoredEntry {
  int row;
  int column;
  double value;
};

using EntryLists = std::vector<const std::vector<StoredEntry>*>;

/// What a file says of its numbers.
struct Storage {
  bool symmetric = false;  ///< An entry off the diagonal stands for its mirror image too.
  bool complex = false;
  bool conjugated = false;  ///< That image is its conjugate.
  bool keepsZeros = false;  ///< They are part of the pattern.
};

/// The entries that one rank has come by, in one list or several.
struct Piece {
  using Lists = std::vector<std::vector<StoredEntry>>;

  int size = 0;  ///< Of the whole matrix.
  Storage storage;
  Lists real;
  Lists imaginary;
};

/// Collects, in the order of the file, the entries that bear on a range of rows, or would after countFromZero().
class StoredMatrix {
 public:
  StoredMatrix(int size, Storage storage, RowRange wanted) : size_(size), storage_(storage), wanted_(wanted) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Storage storage() const { return storage_; }
  [[nodiscard]] RowRange wanted() const { return wanted_; }
  [[nodiscard]] std::vector<StoredEntry>& entries() { return entries_; }
  [[nodiscard]] const std::vector<StoredEntry>& entries() const { return entries_; }
  /// The imaginary parts of the same entries, if the matrix is complex.
  [[nodiscard]] std::vector<StoredEntry>& imaginaryParts() { return imaginaryParts_; }
  [[nodiscard]] const std::vector<StoredEntry>& imaginaryParts() const { return imaginaryParts_; }

  /// Returns whether the entry was kept.
  bool add(const StoredEntry& entry, long long line, double imaginaryPart = 0) {
    if (entry.row > entry.column && firstLineBelow_ == 0) firstLineBelow_ = line;
    if (entry.row < entry.column && firstLineAbove_ == 0) firstLineAbove_ = line;
    largestIndex_ = std::max({largestIndex_, entry.row, entry.column});
    if (firstLineOfZero_ == 0 && std::min(entry.row, entry.column) < 0) firstLineOfZero_ = line;
    if (!mayBeWanted(entry.row) && !(storage_.symmetric && mayBeWanted(entry.column))) return false;
    // Member by member, since copying a whole entry that was just put together would wait for its stores.
    StoredEntry& stored = entries_.emplace_back();
    stored.row = entry.row;
    stored.column = entry.column;
    stored.value = entry.value;
    if (storage_.complex) imaginaryParts_.push_back({entry.row, entry.column, imaginaryPart});
    return true;
  }

  /// Whether an entry is in the last row or column.
  [[nodiscard]] bool reachesEnd() const { return largestIndex_ == size_ - 1; }
  /// The first line with the index 0, which was added as -1; or 0.
  [[nodiscard]] long long firstLineOfZero() const { return firstLineOfZero_; }
  /// Moves all entries one row down and one column to the right.
  void countFromZero();

  /// Throws InputError if findMirroredPair() finds one in a symmetric matrix.
  void refuseMirroredPairs(const std::string& name) const;

 private:
  [[nodiscard]] bool mayBeWanted(int row) const { return row >= wanted_.begin - 1 && row < wanted_.end; }

  int size_;
  Storage storage_;
  RowRange wanted_;
  std::vector<StoredEntry> entries_;
  std::vector<StoredEntry> imaginaryParts_;
  long long firstLineBelow_ = 0;
  long long firstLineAbove_ = 0;
  long long firstLineOfZero_ = 0;
  int largestIndex_ = -1;
};

/// An entry below the diagonal whose mirror image is stored too. In a symmetric file the two could be meant as copies
/// or as terms of a sum.
std::optional<StoredEntry> findMirroredPair(const EntryLists& lists);

// These read words of the current line of `lines`, and throw InputError for that line.

/// A count in a header; `what` names it.
long long readCount(const LineReader& lines, std::string_view word, const char* what);
/// Returns the index counted from 0.
int readIndex(const LineReader& lines, std::string_view word, int size, const char* what);
double readFiniteValue(const LineReader& lines, std::string_view word);

/// Returns the size of a matrix that is square and within the limits. A matrix of `knownSize` rows is in memory
/// already, so that size is believed however few entries there are.
int checkSizes(const LineReader& lines, long long rows, long long columns, long long entries, int knownSize);

}  // namespace RFDDES
