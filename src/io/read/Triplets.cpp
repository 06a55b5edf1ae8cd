#include "io/read/Triplets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/PlainLine.hpp"
#include "support/Hash.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Those between a stiffness, a geometric stiffness, a mass and a damping. More are a matter of layout.
constexpr long long mostGaps = 3;

long long readKey(const LineReader& lines, std::string_view word, const char* what) {
  const long long index = parseInteger(word).value_or(-1);
  if (index < 0 || index > Limits::rows) {
    lines.fail(text("the ", what, " index ", excerpt(word), " is not a whole number from 0 to ", Limits::rows, "."));
  }
  return index;
}

}  // namespace

LooseEntry readTriplet(const LineReader& lines, const Cells& cells, std::size_t width) {
  if (cells.size() != width) lines.fail(text("there are ", cells.size(), " fields, where an entry has ", width, "."));
  if (width == labelledTriplet) {
    return {readLabel(lines, cells[0], cells[1]).key(), readLabel(lines, cells[2], cells[3]).key(),
            readFiniteValue(lines, cells[4]), 0};
  }
  return {readKey(lines, cells[0], "row"), readKey(lines, cells[1], "column"), readFiniteValue(lines, cells[2]),
          width == complexTriplet ? readFiniteValue(lines, cells[3]) : 0};
}

bool TripletList::addIfPlain(const LineReader& lines) {
  PlainLine plain;
  const bool isSettled = !wholeValues_ && !matrix_.labelled && lines.lineNumber() == lastLine_ + 1;
  if (!isSettled || !readPlainLine(lines, matrix_.complex, plain)) return false;
  const LooseEntry entry{plain.row, plain.column, plain.real, plain.imaginary};
  watch(entry, ++lastLine_);
  matrix_.add(entry);
  return true;
}

void TripletList::add(const LineReader& lines, const Cells& cells) {
  const long long line = lines.lineNumber();
  if (line > std::exchange(lastLine_, line) + 1 && firstLine_ > 0) {
    gap_ = true;
    ++gaps_;
  }
  if (firstLine_ == 0) {
    firstLine_ = line;
    if (cells.size() == realTriplet && cells[0] == cells[1] && std::all_of(cells[2].begin(), cells[2].end(), isDigit)) {
      doubtful_ = readTriplet(lines, cells, realTriplet);
      return watch(*doubtful_, line);
    }
  }
  if (width_ == 0) {
    width_ = std::clamp<std::size_t>(cells.size(), realTriplet, labelledTriplet);
    if (doubtful_ && width_ == labelledTriplet) width_ = realTriplet;
    matrix_.labelled = width_ == labelledTriplet;
    matrix_.complex = width_ == complexTriplet;
  }
  const LooseEntry entry = readTriplet(lines, cells, width_);
  wholeValues_ = wholeValues_ && cells.back().find_first_not_of("+-0123456789") == std::string_view::npos;
  watch(entry, line);
  matrix_.add(entry);
}

LooseMatrix TripletList::finish(const ReadAs& readAs, std::vector<std::string>& notes) {
  matrix_.mayBeCut = true;
  if (doubtful_) settleFirstLine(*doubtful_, readAs);
  if (!matrix_.size && !readAs.has(ReadAs::sum)) refuseTwoMatrices(notes);
  return std::move(matrix_);
}

void TripletList::watch(const LooseEntry& entry, long long line) {
  if (passes_.size() > 2) return;
  if (entry.row == entry.column) {
    if (!diagonals_.insert(entry.row).second) {
      passes_.push_back({line, gap_});
      diagonals_ = std::unordered_set<long long>{entry.row};
    }
    ++passes_.back().diagonals;
    gap_ = false;
  }
  const std::uint64_t hash =
      scrambled(scrambled(static_cast<std::uint64_t>(entry.row)) + static_cast<std::uint64_t>(entry.column));
  passes_.back().checksum += entry.real * static_cast<double>(hash) * 0x1p-64;
  passes_.back().norm += std::abs(entry.real);
}

void TripletList::settleFirstLine(const LooseEntry& first, const ReadAs& readAs) {
  const bool counts = first.real == static_cast<double>(matrix_.entries) && matrix_.entries > 0;
  const bool encloses = matrix_.largestKey <= first.row;
  const bool isEntry = readAs.has(ReadAs::noHeading) && !matrix_.complex;
  const std::string asEntry = ReadAs::option({ReadAs::noHeading});
  // It is spelt like the other entries, and is the one that their diagonal lacks.
  const bool completes =
      !matrix_.complex && wholeValues_ && matrix_.largestKey == first.row && matrix_.lastDiagonal == first.row - 1;
  if (counts && encloses && !(completes && isEntry)) {
    if (completes && !readAs.has(ReadAs::heading)) {
      failAtLine(matrix_.name, firstLine_,
                 text("this line may give the size and the number of entries (", ReadAs::option({ReadAs::heading}),
                      "), or be the last diagonal entry (", asEntry, ")."));
    }
    matrix_.size = first.row;
    matrix_.mayBeCut = false;
    return;
  }
  const std::string doubt = text("if this line gives the size and the number of entries, then ",
                                 encloses ? text("the file should not have ", matrix_.entries, " of them")
                                          : text("the index ", matrix_.largestKey, " is too large"),
                                 ".");
  if (matrix_.complex) failAtLine(matrix_.name, firstLine_, doubt + " It cannot be an entry, since those are complex.");
  if (encloses && matrix_.leastKey < first.row && !isEntry) {
    failAtLine(matrix_.name, firstLine_,
               text(doubt, " If it is an entry, write its value with a decimal point, or give ", asEntry, "."));
  }
  matrix_.addFirst(first);  // It was held back, and entries are summed in the order of the file.
}

// Repeated entries are terms of a sum. But a list that has the whole diagonal, and then much of it again, is also what
// two files look like in a row.
void TripletList::refuseTwoMatrices(std::vector<std::string>& notes) const {
  if (passes_.size() < 2) return;
  const Pass& first = passes_[0];
  const Pass& again = passes_[1];
  // Multipliers come last, and have no diagonal.
  const long long rows = matrix_.labelled ? length(matrix_.keys) : matrix_.lastDiagonal - matrix_.leastKey + 1;
  const auto [fewer, more] = std::minmax(first.diagonals, again.diagonals);
  if (more < rows) return;
  // A lumped mass may lack the rotations, which are half of the rows. Fewer could be springs, unless set apart.
  const bool isSetApart = again.followsGap && gaps_ <= mostGaps;
  if (!isSetApart && (2 * fewer < rows || fewer < 2)) return;
  // A mass that is a multiple of the stiffness would make all eigenvalues equal.
  constexpr double printed = 1e-5;
  const bool isMultiple = std::abs(first.checksum / first.norm - again.checksum / again.norm) < printed;
  if (isSetApart || !isMultiple) {
    failAtLine(
        matrix_.name, again.firstLine,
        text("the diagonal starts again here, so the file may hold two matrices. Put each in a file of its own; ",
             "or if they are terms of one, give ", ReadAs::option({ReadAs::sum}), "."));
  }
  notes.push_back(text("Its entries start again in line ", again.firstLine, ", and the repeated ones were summed."));
}

}  // namespace RFDDES
