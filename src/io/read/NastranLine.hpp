// One line of a Nastran deck, in fields of 8 or 16 columns or parted by commas.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "io/read/LineReader.hpp"

namespace RFDDES {

/// A card is a list of fields, in groups of four: a line of 16 columns for each field has one group, and a line of 8
/// has two.
struct NastranLine {
  using Group = std::array<std::string_view, 4>;

  explicit NastranLine(std::string_view raw);
  NastranLine(const NastranLine&) = delete;
  NastranLine& operator=(const NastranLine&) = delete;

  [[nodiscard]] bool continues() const { return head.empty() || head[0] == '*' || head[0] == '+'; }

  std::string text;       ///< Without its comment.
  std::string word;       ///< The letters and digits that it starts with, in capitals, wherever they stand.
  std::string_view head;  ///< The first field.
  std::array<Group, 2> groups;
  int count = 0;
  std::string_view tail;  ///< The mark of the next line.
  bool overflows = false;
};

/// The path of the INCLUDE statement on the current line. In quotes, it may go on over further lines.
std::string readIncludedPath(LineReader& lines);

}  // namespace RFDDES
