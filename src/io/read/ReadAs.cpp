#include "io/read/ReadAs.hpp"

#include <algorithm>
#include <array>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// In the order of ReadAs::Word, where the two answers to a question are neighbours.
constexpr std::array<std::string_view, 13> spellings{
    "triplets",     "dense",           "heading",        "no-heading",
    "index-column", "no-index-column", "decimal-point",  "decimal-comma",
    "real-double",  "complex-single",  "complex-double", "real-quadruple",
    "sum"};

ReadAs::Word wordSpelt(std::string_view word) {
  const auto* const found = std::find(spellings.begin(), spellings.end(), lowerCase(word));
  if (found != spellings.end()) return static_cast<ReadAs::Word>(found - spellings.begin());
  std::string all;
  for (const std::string_view spelling : spellings) all.append(all.empty() ? "" : ", ").append(spelling);
  throw InputError(text("--read-as does not know ", excerpt(word), ". Its words are ", all, "."));
}

}  // namespace

ReadAs::ReadAs(std::string_view list) {
  for (std::size_t begin = 0; begin <= list.size();) {
    const std::size_t end = std::min(list.find(',', begin), list.size());
    const Word word = wordSpelt(trimmed(list.substr(begin, end - begin)));
    if (excludes(word)) {
      throw InputError(text("--read-as takes ", spellings[word ^ 1], " or ", spellings[word], ", not both."));
    }
    words_.insert(word);
    begin = end + 1;
  }
}

bool ReadAs::excludes(Word word) const {
  return word != sum && has(static_cast<Word>(word ^ 1));
}

std::string ReadAs::option(const std::vector<Word>& words) {
  std::string list;
  for (const Word word : words) list.append(list.empty() ? "" : ",").append(spellings[word]);
  return "--read-as " + list;
}

}  // namespace RFDDES
