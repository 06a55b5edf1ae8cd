#include "io/read/LooseMatrix.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "support/Hash.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

void LooseMatrix::add(const LooseEntry& entry) {
  const auto [low, high] = std::minmax(entry.row, entry.column);
  ++entries;
  leastKey = std::min(leastKey, low);
  largestKey = std::max(largestKey, high);
  if (low == high) lastDiagonal = std::max(lastDiagonal, low);
  if (labelled) keys.insert({low, high});
  const double magnitude = std::abs(entry.real) + std::abs(entry.imaginary);
  if (magnitude == 0) return;
  if (low != high) largest_ = std::max(largest_, magnitude);
  hasNonzeroDiagonal = hasNonzeroDiagonal || low == high;
  below_ = below_ || entry.row > entry.column;
  above_ = above_ || entry.row < entry.column;
  const std::uint64_t hash = scrambled(scrambled(static_cast<std::uint64_t>(low)) + static_cast<std::uint64_t>(high));
  if (share_.ranks == 1 || static_cast<int>(hash % share_.ranks) == share_.rank) sample.push_back(entry);
}

void LooseMatrix::scale(double factor) {
  largest_ *= std::abs(factor);
  for (LooseEntry& entry : sample) {
    entry.real *= factor;
    entry.imaginary *= factor;
    if (!std::isfinite(entry.real) || !std::isfinite(entry.imaginary)) {
      throw InputError(text(name, ": an entry times the factor ", factor, " is not finite in double precision."));
    }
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
  using Place = std::pair<long long, long long>;
  std::vector<Place> places;
  places.reserve(sample.size());
  for (const LooseEntry& entry : sample) places.emplace_back(entry.row, entry.column);
  std::sort(places.begin(), places.end());
  // Where terms cancel, one triangle may have a zero, which is left out, and the other what rounding has left.
  const double negligible = 1e-6 * largest_;
  Mirroring found;
  for (const LooseEntry& entry : sample) {
    if (entry.row == entry.column) continue;
    const bool paired = std::binary_search(places.begin(), places.end(), Place(entry.column, entry.row));
    if (paired && !found.paired) found.paired = entry;
    if (!paired && !found.lone && std::abs(entry.real) + std::abs(entry.imaginary) > negligible) found.lone = entry;
  }
  return found;
}

LooseMatrix::Symmetry LooseMatrix::symmetry() const {
  // Six digits are the fewest that programs print. Where terms cancel, what is left is rounding of the largest.
  constexpr double printed = 1e-5;
  constexpr double cancelled = 1e-13;
  const auto placeOf = [](const LooseEntry& entry) { return std::minmax(entry.row, entry.column); };
  std::vector<LooseEntry> sorted = sample;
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
