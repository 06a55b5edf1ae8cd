#include "io/read/LooseMatrix.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Hash.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

int LooseMatrix::codeOf(long long key) {
  const auto code = labelled ? codes_.try_emplace(key, length(keys)).first->second : key;
  if (code > Limits::rows) throw InputError(text(name, ": the size is above the limit of ", Limits::rows, " rows."));
  if (labelled && code == length(keys)) keys.push_back(key);
  return static_cast<int>(code);
}

void LooseMatrix::add(const LooseEntry& entry) {
  const auto [low, high] = std::minmax(entry.row, entry.column);
  ++entries;
  leastKey = std::min(leastKey, low);
  largestKey = std::max(largestKey, high);
  if (low == high) lastDiagonal = std::max(lastDiagonal, low);
  const StoredEntry coded{codeOf(entry.row), codeOf(entry.column), entry.real};
  const double magnitude = std::abs(entry.real) + std::abs(entry.imaginary);
  if (magnitude == 0) return;
  if (low != high) largest_ = std::max(largest_, magnitude);
  hasNonzeroDiagonal = hasNonzeroDiagonal || low == high;
  below_ = below_ || entry.row > entry.column;
  above_ = above_ || entry.row < entry.column;
  const std::uint64_t hash = scrambled(scrambled(static_cast<std::uint64_t>(low)) + static_cast<std::uint64_t>(high));
  if (share_.ranks > 1 && static_cast<int>(hash % share_.ranks) != share_.rank) return;
  constexpr std::size_t chunkEntries = 1 << 16;
  if (sample_.empty()) sample_.emplace_back();
  if (sample_.back().real.size() == chunkEntries) sample_.emplace_back().real.reserve(chunkEntries);
  Chunk& chunk = sample_.back();
  if (entry.imaginary != 0) {
    chunk.imaginary.resize(chunk.real.size());
    chunk.imaginary.push_back(entry.imaginary);
  }
  chunk.real.push_back(coded);
}

void LooseMatrix::addFirst(const LooseEntry& entry) {
  std::vector<Chunk> later = std::exchange(sample_, {});
  add(entry);
  std::move(later.begin(), later.end(), std::back_inserter(sample_));
}

Piece LooseMatrix::takeSample(int rows, Storage storage, const std::function<int(long long)>& rowOf) {
  codes_ = {};
  const std::vector<int> labelledRows = mapped(keys, rowOf);
  const int firstRow = labelled ? 0 : rowOf(0);
  const auto numbered = [&](int code) { return labelled ? labelledRows[code] : firstRow + code; };
  Piece piece{rows, storage, {}, {}};
  for (Chunk& stored : std::exchange(sample_, {})) {
    Chunk chunk = std::move(stored);
    for (StoredEntry& entry : chunk.real) entry = {numbered(entry.row), numbered(entry.column), entry.value};
    std::vector<StoredEntry>& imaginary = piece.imaginary.emplace_back();
    imaginary.reserve(chunk.imaginary.size());
    for (std::size_t k = 0; k < chunk.imaginary.size(); ++k)
      imaginary.push_back({chunk.real[k].row, chunk.real[k].column, chunk.imaginary[k]});
    piece.real.push_back(std::move(chunk.real));
  }
  return piece;
}

void LooseMatrix::scale(double factor) {
  largest_ *= std::abs(factor);
  const auto multiply = [&](double& value) {
    value *= factor;
    if (!std::isfinite(value)) {
      throw InputError(text(name, ": an entry times the factor ", factor, " is not finite in double precision."));
    }
  };
  for (Chunk& chunk : sample_) {
    for (StoredEntry& entry : chunk.real) multiply(entry.value);
    for (double& value : chunk.imaginary) multiply(value);
  }
}

std::string LooseMatrix::position(const LooseEntry& entry) const {
  const auto row = [&](long long key) {
    return labelled ? text("node ", Label::ofKey(key).node, " direction ", Label::ofKey(key).direction) : text(key);
  };
  return "(" + row(entry.row) + ", " + row(entry.column) + ")";
}

std::string LooseMatrix::shortfall() const {
  return text(name, ": The file ends after ", keys.size(), " of the ", announced, " rows that the header announces.");
}

LooseMatrix::Mirroring LooseMatrix::mirroring() const {
  if (!below_ || !above_) return {};
  using Place = std::pair<int, int>;
  std::size_t count = 0;
  for (const Chunk& chunk : sample_) count += chunk.real.size();
  std::vector<Place> places;
  places.reserve(count);
  for (const Chunk& chunk : sample_) {
    for (const StoredEntry& entry : chunk.real) places.emplace_back(entry.row, entry.column);
  }
  std::sort(places.begin(), places.end());
  // Where terms cancel, one triangle may have a zero, which is left out, and the other what rounding has left.
  const double negligible = 1e-6 * largest_;
  Mirroring found;
  for (const Chunk& chunk : sample_) {
    for (std::size_t k = 0; k < chunk.real.size(); ++k) {
      const StoredEntry& coded = chunk.real[k];
      if (coded.row == coded.column) continue;
      const LooseEntry entry = entryOf(chunk, k);
      const bool paired = std::binary_search(places.begin(), places.end(), Place(coded.column, coded.row));
      if (paired && !found.paired) found.paired = entry;
      if (!paired && !found.lone && std::abs(entry.real) + std::abs(entry.imaginary) > negligible) found.lone = entry;
    }
  }
  return found;
}

LooseMatrix::Symmetry LooseMatrix::symmetry() const {
  // Six digits are the fewest that programs print. Where terms cancel, what is left is rounding of the largest.
  constexpr double printed = 1e-5;
  constexpr double cancelled = 1e-13;
  const auto placeOf = [](const LooseEntry& entry) { return std::minmax(entry.row, entry.column); };
  std::vector<LooseEntry> sorted;
  forEachSampled([&](const LooseEntry& entry) { sorted.push_back(entry); });
  std::stable_sort(sorted.begin(), sorted.end(), [&](auto& a, auto& b) { return placeOf(a) < placeOf(b); });
  Symmetry found;
  for (auto entry = sorted.begin(); entry != sorted.end();) {
    const auto place = placeOf(*entry);
    Complex above = 0;
    Complex below = 0;
    for (; entry != sorted.end() && placeOf(*entry) == place; ++entry) {
      if (entry->row <= entry->column) above += Complex(entry->real, entry->imaginary);
      if (entry->row >= entry->column) below += Complex(entry->real, -entry->imaginary);
    }
    const bool differs = std::abs(above - below) > printed * std::abs(above) + cancelled * largest_;
    if (place.first == place.second) {
      found.imaginaryDiagonal = found.imaginaryDiagonal || differs;
    } else {
      found.paired = found.paired || (above != 0.0 && below != 0.0);
      found.unequal = found.unequal || differs;
    }
  }
  return found;
}

Label readLabel(const LineReader& lines, std::string_view node, std::string_view direction) {
  const std::optional<long long> number = parseInteger(node);
  if (!number || *number < -Label::largestNode || *number > Label::largestNode) {
    lines.fail("the node " + excerpt(node) + " is not a whole number of at most 15 digits.");
  }
  const long long component = direction.empty() ? 0 : parseInteger(direction).value_or(-1);
  if (component < 0 || component >= Label::directions) {
    lines.fail(
        text("the direction ", excerpt(direction), " is not a whole number from 0 to ", Label::directions - 1, "."));
  }
  return {*number, static_cast<int>(component)};
}

}  // namespace RFDDES
