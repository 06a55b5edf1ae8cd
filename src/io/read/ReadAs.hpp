// The user's word on files that can be read in more than one way: the option --read-as.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace RFDDES {

class ReadAs {
 public:
  enum Word {
    triplets,
    dense,
    heading,
    noHeading,
    indexColumn,
    noIndexColumn,
    decimalPoint,
    decimalComma,
    realDouble,
    complexSingle,
    complexDouble,
    realQuadruple,
    sum
  };

  ReadAs() = default;
  /// From words parted by commas. Throws InputError for an unknown word, and for two that contradict each other.
  explicit ReadAs(std::string_view list);

  [[nodiscard]] bool has(Word word) const { return words_.count(word) > 0; }
  /// Whether the other answer to the same question was given.
  [[nodiscard]] bool excludes(Word word) const;

  /// The option with these words, for a message.
  static std::string option(const std::vector<Word>& words);

 private:
  std::set<Word> words_;
};

}  // namespace RFDDES
