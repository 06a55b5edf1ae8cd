// Writes the mode shapes as a table with one line for each mode and node, and one column for each direction.
#pragma once

#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "io/write/GrowingFile.hpp"

namespace RFDDES {

/// A word from a file as a cell that a spreadsheet takes for text, and not for a formula or a number.
std::string textCell(const std::string& word);

class ShapesFile {
 public:
  /// The labels ascend by key. They and the file must outlive this.
  ShapesFile(GrowingFile& file, const Labels& labels, bool complex);

  /// A value for each label; for a complex shape, first the real and then the imaginary parts.
  void append(const std::vector<std::vector<double>>& parts);

 private:
  GrowingFile& file_;
  const Labels& labels_;
  std::vector<int> directions_;  ///< Those that occur, ascending.
  long long modes_ = 0;
};

}  // namespace RFDDES
