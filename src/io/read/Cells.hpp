// The cells of a line of a table, as programs and spreadsheets write them, and the numbers in them.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/LineReader.hpp"
#include "io/read/ReadAs.hpp"

namespace RFDDES {

using Cells = std::vector<std::string_view>;

/// Splits at a separator outside quotes, and drops the quotes and the empty cells at the end. ' ' stands for any
/// blanks.
void splitCells(std::string_view line, char separator, Cells& cells);
/// The same at the separator that the line shows, which is returned: ';', '|', ',', a tab or ' '.
char splitCells(std::string_view line, Cells& cells);

/// Whether a cell is a number, with either decimal mark.
bool isNumber(std::string_view cell);

/// Whether a file has decimal points or commas. The other mark may then group thousands, so 1,000 alone tells nothing.
class DecimalMark {
 public:
  explicit DecimalMark(const ReadAs& readAs)
      : chosen_(readAs.has(ReadAs::decimalPoint)   ? '.'
                : readAs.has(ReadAs::decimalComma) ? ','
                                                   : '\0') {}

  /// Takes the mark from the first cell that shows it. Returns whether it is known.
  bool learn(const Cells& cells);
  [[nodiscard]] bool isPoint() const { return mark_ == '.'; }
  /// Respells the numbers of the current line as parseReal() reads them. They are valid until the next call.
  void respell(const LineReader& lines, char separator, Cells& cells);
  /// Throws InputError if a number was respelt by a guess that the file has not borne out.
  void refuseDoubt(const std::string& name) const;

 private:
  char chosen_;
  char mark_ = '\0';
  struct Guess {
    char mark;
    bool isUsual;  ///< For a file with its separator.
    long long line;
    std::string cell;
  };
  std::vector<Guess> guesses_;  ///< The first of each mark.
  std::deque<std::string> spellings_;
};

}  // namespace RFDDES
