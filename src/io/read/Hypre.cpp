#include "io/read/Hypre.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/TableLayout.hpp"
#include "io/read/Triplets.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

struct Bounds {
  long long firstRow;
  long long lastRow;
  long long firstColumn;
  long long lastColumn;
};

/// A part without rows ends one before it starts.
std::optional<Bounds> boundsIn(const Cells& cells) {
  std::array<long long, 4> numbers{};
  if (cells.size() != numbers.size()) return std::nullopt;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    numbers[k] = cells[k].find('.') == std::string_view::npos ? parseInteger(cells[k]).value_or(-2) : -2;
    if (numbers[k] < (k % 2 == 0 ? 0 : numbers[k - 1] - 1) || numbers[k] > Limits::rows) return std::nullopt;
  }
  return Bounds{numbers[0], numbers[1], numbers[2], numbers[3]};
}

bool nextCells(LineReader& lines, Cells& cells) {
  while (lines.next()) {
    if (isTableComment(lines.line())) continue;
    splitCells(lines.line(), cells);
    if (!cells.empty()) return true;
  }
  return false;
}

/// NAME.00000, perhaps with .gz after it.
class PartName {
 public:
  explicit PartName(const std::string& path) : path_(path), end_(path.size()) {
    if (end_ > 3 && path.substr(end_ - 3) == ".gz") end_ -= 3;
    if (end_ <= digits || path[end_ - digits - 1] != '.') return;
    const std::string word = path.substr(end_ - digits, digits);
    if (std::all_of(word.begin(), word.end(), isDigit)) number = std::stoi(word);
  }

  [[nodiscard]] std::string of(int part) const {
    std::string word = std::to_string(part);
    word.insert(0, digits - std::min(digits, word.size()), '0');
    return std::string(path_).replace(end_ - digits, digits, word);
  }

  std::optional<int> number;

 private:
  static constexpr std::size_t digits = 5;
  std::string path_;
  std::size_t end_;
};

class Reader {
 public:
  Reader(const std::string& name, Share share) : matrix_(name, false, share) {}

  /// The text may be several parts in a row.
  void read(LineReader& lines) {
    Cells cells;
    if (!nextCells(lines, cells)) throw InputError(lines.text().name + ": this part of a matrix of hypre is empty.");
    if (!boundsIn(cells)) lines.fail("expected the first and last row and column of a part of a matrix of hypre.");
    do {
      const std::optional<Bounds> part = boundsIn(cells);
      part ? append(lines, *part) : matrix_.add(readTriplet(lines, cells, realTriplet));
    } while (nextCells(lines, cells));
  }

  LooseMatrix finish() {
    const Bounds all = all_.value();
    if (all.lastRow != all.lastColumn || matrix_.leastKey < all.firstRow || matrix_.largestKey > all.lastRow) {
      throw InputError(text(matrix_.name, ": the rows from ", all.firstRow, " to ", all.lastRow,
                            " do not cover the columns, so this is not the whole of a square matrix. ",
                            "Put all parts that hypre wrote in one folder, and name the first, NAME.00000."));
    }
    if (all.lastRow < all.firstRow) throw InputError(matrix_.name + ": the matrix has no rows.");
    matrix_.base = static_cast<int>(all.firstRow);
    matrix_.size = all.lastRow - all.firstRow + 1;
    matrix_.mayBeCut = true;
    return std::move(matrix_);
  }

 private:
  void append(const LineReader& lines, const Bounds& part) {
    if (!all_) {
      if (part.firstRow > 1 || part.firstColumn != part.firstRow) {
        lines.fail(
            "this part of a matrix of hypre does not start at row and column 0 or 1. Name the first, NAME.00000.");
      }
      all_ = part;
      return;
    }
    if (part.firstRow != all_->lastRow + 1 || part.firstColumn != all_->lastColumn + 1) {
      lines.fail(text("this part starts at row ", part.firstRow, ", but the one before it ends at row ", all_->lastRow,
                      ". Does it belong to another matrix, or is a part missing?"));
    }
    all_->lastRow = part.lastRow;
    all_->lastColumn = part.lastColumn;
  }

  LooseMatrix matrix_;
  std::optional<Bounds> all_;
};

}  // namespace

bool startsLikeHypre(LineReader lines) {
  Cells cells;
  if (!nextCells(lines, cells) || !boundsIn(cells)) return false;
  if (PartName(lines.text().name).number) return true;
  // Parts without rows may come first.
  for (std::optional<Bounds> part; (part = boundsIn(cells)) && nextCells(lines, cells);) {
    if (cells.size() == realTriplet) return true;
    if (part->lastRow >= part->firstRow) break;
  }
  return false;
}

Contents readHypre(LineReader& lines, const ReadRequest& request) {
  const std::string& path = lines.text().name;
  const PartName name(path);
  if (name.number > 0) {
    throw InputError(text(path, ": this is one part of a matrix of hypre. Name the first, ", name.of(0), "."));
  }
  Reader reader(path, request.share);
  reader.read(lines);
  int parts = 1;
  for (std::unique_ptr<ByteSource> bytes; name.number && (bytes = request.open(name.of(parts))); ++parts) {
    LineReader part(decodeText(std::move(bytes), name.of(parts)));
    reader.read(part);
  }
  if (name.number && request.open(name.of(parts + 1))) {
    throw InputError(text(path, ": the part ", name.of(parts), " is missing."));
  }
  Contents contents;
  contents.loose.emplace("", reader.finish());
  if (parts > 1) contents.notes.push_back(text("It was read with the other parts, up to ", name.of(parts - 1), "."));
  return contents;
}

}  // namespace RFDDES
