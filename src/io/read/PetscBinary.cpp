#include "io/read/PetscBinary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "RFDDES_Errors.hpp"
#include "io/read/Limits.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr std::uint64_t matrixClass = 1211216;
constexpr std::uint64_t vectorClass = 1211214;

std::uint64_t bigEndian(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (const char byte : bytes) bits = bits << 8U | static_cast<unsigned char>(byte);
  return bits;
}

template <class Real, class Bits>
double realOf(std::string_view bytes) {
  const auto bits = static_cast<Bits>(bigEndian(bytes.substr(0, sizeof(Real))));
  Real value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

class Stream {
 public:
  explicit Stream(ByteSource& source) : source_(source) {}

  /// The next bytes: `count` of them, which is at most a chunk, or fewer at the end.
  std::string_view take(std::size_t count) {
    if (rest_.size() < count) {
      const std::size_t kept = rest_.size();
      if (kept > 0) std::memmove(buffer_.data(), rest_.data(), kept);
      rest_ = {buffer_.data(), kept + source_.readFully(buffer_.data() + kept, chunk - kept)};
    }
    const std::string_view bytes = rest_.substr(0, count);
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

  static constexpr std::size_t chunk = 1 << 16;
  std::size_t integerBytes = 4;

 private:
  ByteSource& source_;
  std::vector<char> buffer_ = std::vector<char>(chunk);
  std::string_view rest_;
};

/// Some bytes of the values, by their offset from the first.
struct Extract {
  long long begin;
  long long end;
  std::string bytes = {};

  void offer(long long offset, std::string_view chunk) {
    const long long first = std::max(begin, offset);
    const long long last = std::min(end, offset + static_cast<long long>(chunk.size()));
    if (first < last) bytes += chunk.substr(first - offset, last - first);
  }
};

/// The entries of the file from `first` to before `last` are this rank's.
struct Layout {
  int size = 0;
  long long entries = 0;
  long long first = 0;
  long long last = 0;
  std::vector<StoredEntry> own;
};

Layout readPattern(Stream& stream, Share share) {
  if (bigEndian(stream.take(4)) == 0) {
    stream.take(4);
    stream.integerBytes = 8;
  }
  const long long rows = stream.integer("its header");
  const long long columns = stream.integer("its header");
  const long long entries = stream.integer("its header");
  if (entries < 0)
    throw InputError("the matrix is dense, or its header is damaged. Convert it to MATAIJ before MatView.");
  if (rows != columns) throw InputError(text("the matrix is ", rows, " by ", columns, ", but it must be square."));
  if (rows < 1 || rows > Limits::rows) throw InputError(text("the size must be from 1 to ", Limits::rows, " rows."));
  Layout layout{static_cast<int>(rows), entries, 0, 0, {}};
  const RowRange own = share.rows(layout.size);
  std::vector<long long> lengths;
  long long sum = 0;
  for (int row = 0; row < layout.size && sum <= entries; ++row) {
    const long long count = stream.integer("the lengths of the rows");
    sum += count < 0 ? entries + 1 : count;
    if (row < own.begin) layout.first = sum;
    if (row < own.end) layout.last = sum;
    if (own.contains(row)) lengths.push_back(count);
  }
  if (sum != entries) throw InputError(text("the lengths of the rows do not add up to the ", entries, " entries."));
  int row = 0;
  for (long long k = 0; k < entries; ++k) {
    const long long column = stream.integer("the column indices");
    if (column < 0 || column >= rows) throw InputError(text("the column of entry ", k + 1, " is outside the matrix."));
    if (k < layout.first || k >= layout.last) continue;
    while (lengths[row]-- == 0) ++row;
    layout.own.push_back({own.begin + row, static_cast<int>(column), 0});
  }
  return layout;
}

/// This rank's values. Only the length of the file tells their type, so they are kept for each until it ends.
std::pair<int, std::string> readValues(Stream& stream, const Layout& layout, std::vector<std::string>& notes) {
  constexpr std::array<int, 3> widths{8, 16, 4};
  std::vector<Extract> values;
  std::vector<Extract> sequels;
  for (const int width : widths) {
    values.push_back({width * layout.first, width * layout.last});
    sequels.push_back({width * layout.entries, width * layout.entries + static_cast<long long>(stream.integerBytes)});
  }
  long long total = 0;
  for (std::string_view chunk; !(chunk = stream.take(Stream::chunk)).empty();
       total += static_cast<long long>(chunk.size())) {
    for (auto* extracts : {&values, &sequels}) {
      for (Extract& extract : *extracts) extract.offer(total, chunk);
    }
  }
  // Two real matrices in a row may be as long as a complex one, so what follows the values decides first.
  for (int k = 0; k < length(widths); ++k) {
    if (const std::uint64_t next = bigEndian(sequels[k].bytes); next != matrixClass && next != vectorClass) continue;
    notes.emplace_back("It holds further objects, and only the first matrix was read.");
    return {widths[k], std::move(values[k].bytes)};
  }
  for (int k = 0; k < length(widths); ++k) {
    if (total == widths[k] * layout.entries) return {widths[k], std::move(values[k].bytes)};
  }
  throw InputError(text("there are ", total, " bytes for ", layout.entries,
                        " values, where each takes 4, 8 or 16. The file is cut short, or damaged."));
}

}  // namespace

StoredMatrix readPetscBinary(const DecodedText& input, Share share, std::vector<std::string>& notes) try {
  Stream stream(*input.bytes);
  const Layout layout = readPattern(stream, share);
  const auto [width, bytes] = readValues(stream, layout, notes);
  if (width == 8)
    notes.emplace_back("Its values were read as real double precision. Complex single would look the same.");
  StoredMatrix matrix(layout.size, {false, width == 16}, share.rows(layout.size));
  std::string_view rest = bytes;
  for (StoredEntry entry : layout.own) {
    entry.value = width == 4 ? realOf<float, std::uint32_t>(rest) : realOf<double, std::uint64_t>(rest);
    const double imaginaryPart = width == 16 ? realOf<double, std::uint64_t>(rest.substr(8)) : 0;
    if (!std::isfinite(entry.value) || !std::isfinite(imaginaryPart)) {
      throw InputError(text("the entry (", entry.row + 1, ", ", entry.column + 1, ") is not finite."));
    }
    matrix.add(entry, 0, imaginaryPart);
    rest.remove_prefix(width);
  }
  return matrix;
} catch (const InputError& error) {
  throw InputError(input.name + ": " + error.what());
}

}  // namespace RFDDES
