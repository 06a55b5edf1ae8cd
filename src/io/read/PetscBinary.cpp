#include "io/read/PetscBinary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <deque>
#include <numeric>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/PetscScalars.hpp"

namespace RFDDES {
namespace {

constexpr std::uint64_t matrixClass = 1211216;
constexpr std::uint64_t vectorClass = 1211214;
constexpr std::uint64_t indexSetClass = 1211218;

class Stream {
 public:
  explicit Stream(ByteSource& source) : source_(source) {
    if (bigEndian(peek(4)) == 0) integerBytes = 8;
  }

  /// The next bytes: `count` of them, which is at most a chunk, or fewer at the end.
  std::string_view peek(std::size_t count) {
    if (rest_.size() < count) {
      const std::size_t kept = rest_.size();
      if (kept > 0) std::memmove(buffer_.data(), rest_.data(), kept);
      rest_ = {buffer_.data(), kept + source_.readFully(buffer_.data() + kept, chunk - kept)};
    }
    return rest_.substr(0, count);
  }

  std::string_view take(std::size_t count) {
    const std::string_view bytes = peek(count);
    rest_.remove_prefix(bytes.size());
    return bytes;
  }

  /// One that is negative or beyond all limits becomes -1.
  long long integer(const char* what) {
    const std::string_view bytes = take(integerBytes);
    if (bytes.size() < integerBytes) throw InputError(text("the file ends among ", what, "."));
    const bool negative = static_cast<unsigned char>(bytes[0]) > 127;
    return negative || bigEndian(bytes) > Limits::storedEntries ? -1 : static_cast<long long>(bigEndian(bytes));
  }

  /// Whether the file ends here, or another object starts.
  bool isBetweenObjects() {
    const std::string_view next = peek(integerBytes);
    const std::uint64_t type = bigEndian(next);
    return next.empty() || type == matrixClass || type == vectorClass || type == indexSetClass;
  }

  static constexpr std::size_t chunk = 1 << 16;
  std::size_t integerBytes = 4;

 private:
  ByteSource& source_;
  std::vector<char> buffer_ = std::vector<char>(chunk);
  std::string_view rest_;
};

/// Whether a pattern is that of SBAIJ: the upper triangle of blocks, with the blocks on the diagonal in full.
class BlockTriangle {
 public:
  explicit BlockTriangle(int size) : starts_(size) {}

  /// `least` is the lowest column of a row, and `surplus` by how many more of its entries lie above the diagonal.
  void addRow(int row, int least, long long surplus) {
    surplus_ += surplus;
    if (least >= row) return;
    blockSize_ = std::max(blockSize_, row - least + 1);
    starts_ = std::gcd(starts_, least);
  }

  [[nodiscard]] bool isPossible() const { return starts_ >= blockSize_; }
  [[nodiscard]] bool holds() const { return starts_ % blockSize_ == 0 && surplus_ > 0; }
  /// Whether the file leaves out the mirror image of an entry.
  [[nodiscard]] bool implies(const StoredEntry& entry) const {
    return holds() && entry.column / blockSize_ > entry.row / blockSize_;
  }

 private:
  int blockSize_ = 1;
  int starts_;  ///< What divides the size and the first column of each block.
  long long surplus_ = 0;
};

struct Pattern {
  int size;
  BlockTriangle triangle;
  std::deque<std::pair<int, int>> own = {};  ///< The entries that may bear on this rank's rows.
  std::vector<bool> kept = {};               ///< For each entry of the file, whether it is among those.
  std::vector<bool> diagonal = {};
};

/// Reads from the header to the last column index.
Pattern readPattern(Stream& stream, Share share) {
  stream.integer("its header");
  const long long rows = stream.integer("its header");
  const long long columns = stream.integer("its header");
  const long long entries = stream.integer("its header");
  if (entries < 0)
    throw InputError("the matrix is dense, or its header is damaged. Convert it to MATAIJ before MatView.");
  if (rows != columns) throw InputError(text("the matrix is ", rows, " by ", columns, ", but it must be square."));
  if (rows < 1 || rows > Limits::rows) throw InputError(text("the size must be from 1 to ", Limits::rows, " rows."));
  const auto size = static_cast<int>(rows);
  std::vector<long long> lengths;
  long long sum = 0;
  while (length(lengths) < size && sum <= entries) {
    const long long count = lengths.emplace_back(stream.integer("the lengths of the rows"));
    sum += count < 0 ? entries + 1 : count;
  }
  if (sum != entries) throw InputError(text("the lengths of the rows do not add up to the ", entries, " entries."));

  Pattern pattern{size, BlockTriangle(size)};
  const RowRange own = share.rows(size);
  for (int row = 0; row < size; ++row) {
    int least = row;
    long long surplus = 0;
    for (long long k = 0; k < lengths[row]; ++k) {
      const long long index = stream.integer("the column indices");
      if (index < 0 || index >= size) {
        throw InputError(text("the column of entry ", pattern.kept.size() + 1, " is outside the matrix."));
      }
      const auto column = static_cast<int>(index);
      least = std::min(least, column);
      surplus += column > row ? 1 : column < row ? -1 : 0;
      pattern.diagonal.push_back(column == row);
      pattern.kept.push_back(own.contains(row) || (own.contains(column) && pattern.triangle.isPossible()));
      if (pattern.kept.back()) pattern.own.emplace_back(row, column);
    }
    pattern.triangle.addRow(row, least, surplus);
  }
  return pattern;
}

constexpr std::array<std::size_t, 4> valueWidths{32, 16, 8, 4};

/// The bytes that are among this rank's values at any width. Those that several widths need are held once.
class OwnBytes {
 public:
  using Word = std::array<char, valueWidths.back()>;

  explicit OwnBytes(const Pattern& pattern) : kept_(pattern.kept) {}

  void offer(std::string_view chunk) {
    for (; chunk.size() >= sizeof(Word); chunk.remove_prefix(sizeof(Word)), offered_ += sizeof(Word)) {
      if (isHeld(offered_)) std::memcpy(words_.emplace_back().data(), chunk.data(), sizeof(Word));
    }
  }

  /// Those of one width.
  std::deque<Word> take(std::size_t width) {
    auto target = words_.begin();
    auto word = words_.begin();
    for (std::size_t offset = 0; offset < offered_; offset += sizeof(Word)) {
      if (isOwn(offset, width)) *target++ = *word;
      if (isHeld(offset)) ++word;
    }
    words_.erase(target, words_.end());
    return std::move(words_);
  }

 private:
  [[nodiscard]] bool isOwn(std::size_t offset, std::size_t width) const {
    return offset / width < kept_.size() && kept_[offset / width];
  }
  [[nodiscard]] bool isHeld(std::size_t offset) const {
    return std::any_of(valueWidths.begin(), valueWidths.end(), [&](std::size_t width) { return isOwn(offset, width); });
  }

  const std::vector<bool>& kept_;
  std::deque<Word> words_;
  std::size_t offered_ = 0;
};

/// The values of a matrix, if each has `width` bytes.
struct Values {
  Values(std::size_t bytes, const Pattern& of) : width(bytes), pattern(of), evidence(bytes) {}

  void offer(std::string_view chunk) {
    while (isAmbiguous() && !chunk.empty()) {
      const std::string_view part = chunk.substr(0, width - partial.size());
      chunk.remove_prefix(part.size());
      if (part.size() < width && partial.append(part).size() < width) return;
      const std::string_view value = partial.empty() ? part : partial;
      evidence.add(value, pattern.diagonal[count] || !pattern.triangle.holds());
      ++count;
      partial.clear();
    }
  }

  [[nodiscard]] bool isAmbiguous() const { return width == 8 || width == 16; }

  std::size_t width;
  const Pattern& pattern;
  ScalarEvidence evidence;
  std::deque<OwnBytes::Word> own;  ///< Once the width is known.
  std::string partial;
  std::size_t count = 0;
};

/// Only the place where the values end tells their width, so they are kept for each until then.
Values readValues(Stream& stream, const Pattern& pattern) {
  const std::size_t entries = pattern.kept.size();
  std::vector<Values> widths;
  widths.reserve(valueWidths.size());
  for (const std::size_t width : valueWidths) widths.emplace_back(width, pattern);
  OwnBytes bytes(pattern);
  std::size_t total = 0;
  for (; !widths.empty(); widths.pop_back()) {
    for (const std::size_t end = widths.back().width * entries; total < end;) {
      const std::string_view chunk = stream.take(std::min(Stream::chunk, end - total));
      if (chunk.empty()) {
        throw InputError(text("there are ", total, " bytes for ", entries,
                              " values, where each takes 4, 8, 16 or 32. The file is cut short, or damaged."));
      }
      total += chunk.size();
      bytes.offer(chunk);
      for (Values& values : widths) values.offer(chunk);
    }
    if (!stream.isBetweenObjects()) continue;
    widths.back().own = bytes.take(widths.back().width);
    return std::move(widths.back());
  }
  throw InputError("the values are followed by neither a matrix, a vector nor an index set. Is the file damaged?");
}

StoredMatrix assemble(const Pattern& pattern, const Values& values, const ReadRequest& request,
                      std::vector<std::string>& notes) {
  const bool isOneTriangle = pattern.triangle.holds();
  const PetscScalar scalar = values.isAmbiguous() ? values.evidence.type(request.readAs, isOneTriangle, notes)
                                                  : PetscScalar{values.width, values.width > sizeof(float)};
  if (isOneTriangle) {
    notes.push_back(text("It holds the upper triangle, as of SBAIJ, and the matrix was taken to be ",
                         scalar.complex ? "Hermitian." : "symmetric."));
  }
  StoredMatrix matrix(pattern.size, {false, scalar.complex}, request.share.rows(pattern.size));
  auto word = values.own.begin();
  std::array<char, valueWidths.front()> bytes{};
  matrix.entries().reserve(pattern.own.size() * (isOneTriangle ? 2 : 1));
  for (const auto& [row, column] : pattern.own) {
    const StoredEntry entry{row, column, 0};
    for (std::size_t k = 0; k < scalar.bytes; k += sizeof *word, ++word)
      std::memcpy(&bytes[k], word->data(), sizeof *word);
    const Complex value = scalar.valueOf({bytes.data(), scalar.bytes});
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
      throw InputError(text("the entry (", entry.row + 1, ", ", entry.column + 1, ") is not finite."));
    }
    matrix.add({entry.row, entry.column, value.real()}, 0, value.imag());
    if (pattern.triangle.implies(entry)) matrix.add({entry.column, entry.row, value.real()}, 0, -value.imag());
  }
  return matrix;
}

/// Moves past vectors and index sets. False if no matrix follows them.
bool findMatrix(Stream& stream, std::size_t scalarBytes) {
  while (!stream.peek(1).empty()) {
    if (!stream.isBetweenObjects()) throw InputError("an object follows that is no matrix, vector or index set.");
    const std::uint64_t type = bigEndian(stream.peek(stream.integerBytes));
    if (type == matrixClass) return true;
    stream.take(stream.integerBytes);
    const long long count = stream.integer("the objects after the matrix");
    const std::size_t width = type == vectorClass ? scalarBytes : stream.integerBytes;
    for (long long k = 0; k < count; ++k) {
      if (stream.take(width).size() < width) throw InputError("the file ends among the objects after the matrix.");
    }
  }
  return false;
}

}  // namespace

Contents readPetscBinary(const DecodedText& input, const ReadRequest& request) try {
  const long long wanted = request.name.empty() ? 1 : parseInteger(request.name).value_or(0);
  if (wanted < 1)
    throw InputError("the matrices of a PETSc file go by number, as FILE:1, not " + excerpt(request.name) + ".");
  Contents contents;
  contents.tookName = true;
  Stream stream(*input.bytes);
  for (long long number = 1; !contents.stored; ++number) {
    const Pattern pattern = readPattern(stream, request.share);
    const Values values = readValues(stream, pattern);
    const bool isLast = !findMatrix(stream, values.width);
    if (isLast && number < wanted) throw InputError(text("there is no matrix ", wanted, "; the last is ", number, "."));
    if (!isLast && request.name.empty()) {
      throw InputError("the file holds several matrices. Choose them by number, as in FILE:1 FILE:2.");
    }
    if (number == wanted) contents.stored = assemble(pattern, values, request, contents.notes);
  }
  // gzip's checksum comes last.
  while (!stream.take(Stream::chunk).empty()) {
  }
  return contents;
} catch (const InputError& error) {
  throw InputError(input.name + ": " + error.what());
}

}  // namespace RFDDES
