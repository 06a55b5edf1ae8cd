// Numbers in the fixed columns that a Fortran format such as (16I5) or (1P,4D20.12) describes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/read/LineReader.hpp"

namespace RFDDES {

struct FortranFormat {
  int fieldsPerLine = 1;
  int width = 1;     ///< With the blanks that an X descriptor puts before each field.
  int decimals = 0;  ///< The d of Ew.d; 0 for whole numbers.
  int scale = 0;     ///< The k of kP.
};

/// Removes the first format in parentheses from `text`, a part of the current line. `what` names the data it is for.
FortranFormat takeFortranFormat(const LineReader& lines, std::string_view& text, const std::string& what);

/// Hands out the `count` fields that start on the next line.
class FortranFields {
 public:
  FortranFields(LineReader& lines, FortranFormat format, long long count, std::string what);

  /// Valid until the next call.
  std::string_view nextWord();
  /// The next field as a finite number.
  double nextValue();

 private:
  void readLine();
  void splitAtColumns(std::size_t expected);

  LineReader& lines_;
  FortranFormat format_;
  long long count_;
  std::string what_;
  long long taken_ = 0;
  std::vector<std::string_view> words_;
  std::size_t position_ = 0;
};

}  // namespace RFDDES
