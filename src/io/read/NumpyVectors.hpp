// Vectors in NumPy's .npy format, of the versions 1 to 3.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/Share.hpp"
#include "io/read/ByteSource.hpp"

namespace RFDDES {

/// Some rows of `count` vectors, one vector after the other. A complex entry is two doubles.
struct VectorRows {
  int count = 0;
  bool complex = false;
  std::vector<double> entries;
};

struct SeekableFile {
  std::string name;
  long long bytes = 0;
  std::function<std::unique_ptr<ByteSource>(long long offset)> from;
};

/// Reads the header and the rows `own` of one vector of length `size`, or of a matrix with so many rows. It may be in
/// either order and byte order, real or complex, and in single or double precision. Throws InputError with the name.
VectorRows readNumpyVectors(const SeekableFile& file, int size, RowRange own);

/// The same for a regular file.
VectorRows readNumpyVectors(const std::string& path, int size, RowRange own);

}  // namespace RFDDES
