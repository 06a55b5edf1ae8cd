// How a table of numbers starts: its titles, its heading and its first row.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/Cells.hpp"

namespace RFDDES {

struct TableLayout {
  long long firstLine = 0;           ///< That of the first row.
  std::size_t margin = 0;            ///< The empty columns on the left.
  std::size_t width = 0;             ///< The other columns, but for remarks.
  std::vector<std::string> heading;  ///< One name in lower case for each of them, or none.
  bool mayBeHeading = false;         ///< The first row numbers the columns, as pandas does with unnamed ones.
  std::string remarks;               ///< The name of the first column of text on the right, if there is one.
  std::string title;                 ///< The first line of text that is not the heading.
};

/// Blank, or starts with %, # or *, but not with what a spreadsheet writes for a formula that has failed.
bool isTableComment(std::string_view line);

/// Nothing if the text does not start like a table.
std::optional<TableLayout> layoutOf(LineReader lines);

/// Whether a heading leaves its first column unnamed, as pandas and R do with their index.
bool namesIndex(const std::vector<std::string>& heading);
/// Whether it has a name like "row" and one like "column".
bool namesPositions(const std::vector<std::string>& heading);
/// Which of 3 to 5 columns has each field of an entry, by their names or else by their order. Empty if they are not the
/// fields of one matrix.
std::vector<std::size_t> fieldColumns(const std::vector<std::string>& heading);

}  // namespace RFDDES
