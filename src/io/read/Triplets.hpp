// Lists of entries: those of CalculiX, FEAST, MATLAB and spreadsheets, and Abaqus's by node and direction.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/read/Cells.hpp"
#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

/// The fields of an entry.
enum TripletWidth : std::size_t { realTriplet = 3, complexTriplet = 4, labelledTriplet = 5 };

/// Reads the cells of the current line, which must be `width`.
LooseEntry readTriplet(const LineReader& lines, const Cells& cells, std::size_t width);

/// Collects the entries of a list without a header.
class TripletList {
 public:
  TripletList(const std::string& name, Share share) : matrix_(name, false, share) {}

  void add(const LineReader& lines, const Cells& cells);
  /// Adds the current line without splitting it, if it is plain and the lines before have settled what the list is.
  bool addIfPlain(const LineReader& lines);
  /// Throws InputError if the first line may be a count, or the list may be two matrices, and `readAs` does not say.
  LooseMatrix finish(const ReadAs& readAs, std::vector<std::string>& notes);

 private:
  /// A stretch of the list in which no diagonal entry is repeated.
  struct Pass {
    long long firstLine = 0;
    bool followsGap = false;  ///< A blank line or a comment comes before it.
    long long diagonals = 0;
    double checksum = 0;  ///< Of the values, each with a weight that depends on its position.
    double norm = 0;
  };

  void watch(const LooseEntry& entry, long long line);
  void settleFirstLine(const LooseEntry& first, const ReadAs& readAs);
  void refuseTwoMatrices(std::vector<std::string>& notes) const;

  LooseMatrix matrix_;
  std::size_t width_ = 0;
  long long firstLine_ = 0;
  long long lastLine_ = 0;
  std::optional<LooseEntry> doubtful_;  ///< FEAST's first line, "n n entries", looks like an entry.
  bool wholeValues_ = true;
  std::vector<Pass> passes_{Pass()};         ///< The first two, and the start of the third.
  std::unordered_set<long long> diagonals_;  ///< Of the last of them.
  long long gaps_ = 0;
  bool gap_ = false;  ///< Since the last diagonal entry.
};

}  // namespace RFDDES
