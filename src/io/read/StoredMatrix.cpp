#include "io/read/StoredMatrix.hpp"

#include <cmath>
#include <string>
#include <utility>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"

namespace RFDDES {

using std::to_string;

void StoredMatrix::countFromZero() {
  for (std::vector<StoredEntry>* list : {&entries_, &imaginaryParts_}) {
    for (StoredEntry& entry : *list) entry = {entry.row + 1, entry.column + 1, entry.value};
  }
}

void StoredMatrix::refuseMirroredPairs(const std::string& name) const {
  const std::optional<StoredEntry> entry =
      storage_.symmetric ? findMirroredPair({&entries_, &imaginaryParts_}) : std::nullopt;
  if (!entry) return;
  const std::string row = to_string(entry->row + 1);
  const std::string column = to_string(entry->column + 1);
  failAtLine(name, std::max(firstLineBelow_, firstLineAbove_),
             "the matrix is declared symmetric, but from here on both triangles are in use, and both (" + row + ", " +
                 column + ") and (" + column + ", " + row +
                 ") are stored. They could be copies or terms of a sum: keep one triangle, or declare it general.");
}

std::optional<StoredEntry> findMirroredPair(const EntryLists& lists) {
  const auto isBelow = [](const StoredEntry& entry) { return entry.row > entry.column && entry.value != 0; };
  const auto isAbove = [](const StoredEntry& entry) { return entry.row < entry.column && entry.value != 0; };
  const auto anyIs = [&](auto test) {
    return std::any_of(lists.begin(), lists.end(),
                       [&](auto list) { return std::any_of(list->begin(), list->end(), test); });
  };
  if (!anyIs(isBelow) || !anyIs(isAbove)) return std::nullopt;

  std::vector<std::pair<int, int>> mirrored;
  for (const std::vector<StoredEntry>* list : lists) {
    for (const StoredEntry& entry : *list) {
      if (isAbove(entry)) mirrored.emplace_back(entry.column, entry.row);
    }
  }
  std::sort(mirrored.begin(), mirrored.end());
  for (const std::vector<StoredEntry>* list : lists) {
    for (const StoredEntry& entry : *list) {
      const std::pair position{entry.row, entry.column};
      if (isBelow(entry) && std::binary_search(mirrored.begin(), mirrored.end(), position)) return entry;
    }
  }
  return std::nullopt;
}

long long readCount(const LineReader& lines, std::string_view word, const char* what) {
  const std::optional<long long> count = parseInteger(word);
  if (count && *count >= 0) return *count;
  lines.fail(std::string("expected the number of ") + what + ", found " + (word.empty() ? "nothing" : excerpt(word)) +
             ".");
}

int readIndex(const LineReader& lines, std::string_view word, int size, const char* what) {
  const std::optional<long long> index = parseInteger(word);
  if (index && *index >= 1 && *index <= size) return static_cast<int>(*index - 1);
  const std::string subject = std::string("the ") + what + " index ";
  if (word.empty()) lines.fail(subject + "is missing.");
  if (!index) lines.fail(subject + excerpt(word) + " is not a whole number.");
  lines.fail(subject + excerpt(word) + " is outside the range 1 to " + to_string(size) + ".");
}

double readFiniteValue(const LineReader& lines, std::string_view word) {
  const std::optional<double> value = parseReal(word);
  if (value && std::isfinite(*value)) return *value;
  if (word.empty()) lines.fail("the value is missing.");
  if (!value) lines.fail("the value " + whyNotANumber(word));
  lines.fail("the value " + excerpt(word) + " is not finite in double precision.");
}

int checkSizes(const LineReader& lines, long long rows, long long columns, long long entries, int knownSize) {
  if (rows != columns) {
    lines.fail("the matrix is " + to_string(rows) + " by " + to_string(columns) + ", but it must be square.");
  }
  if (rows == 0) lines.fail("the matrix has no rows.");
  if (rows > Limits::rows) lines.fail("the size is above the limit of " + to_string(Limits::rows) + " rows.");
  if (entries > Limits::storedEntries) {
    lines.fail("the number of entries is above the limit of " + to_string(Limits::storedEntries) + ".");
  }
  if (rows != knownSize && rows - 2 * entries > Limits::rowsWithoutEntries) {
    lines.fail("a size of " + to_string(rows) + " with " + to_string(entries) + " entries is above the limit of " +
               to_string(Limits::rowsWithoutEntries) + " empty rows.");
  }
  return static_cast<int>(rows);
}

}  // namespace RFDDES
