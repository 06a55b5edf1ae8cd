// The usual line of a large matrix file, "row column value" in C's spelling between spaces, read in one pass.
#pragma once

#include "io/read/LineReader.hpp"

namespace RFDDES {

/// With the indices as the file has them.
struct PlainLine {
  int row = 0;
  int column = 0;
  double real = 0;
  double imaginary = 0;
};

/// Reads the current line, with finite values that are rounded as by parseReal(). False says only that the line is
/// unusual, and leaves it to a reader that takes it word by word.
bool readPlainLine(const LineReader& lines, bool complex, PlainLine& line);

}  // namespace RFDDES
