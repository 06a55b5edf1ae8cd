// Reads the one or two files of a pencil together, since without headers neither alone tells its size or its rows.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "io/read/LocalRows.hpp"
#include "io/read/ReadAs.hpp"

namespace RFDDES {

/// FILE, or FILE:NAME for one matrix of several.
struct MatrixSource {
  /// An argument that is the name of a file is not cut at a colon.
  explicit MatrixSource(const std::string& argument);

  std::string path;
  std::string name;
};

struct PencilFiles {
  FileRows a;
  std::optional<FileRows> m;
  Labels labels;
  std::vector<std::string> notes;  ///< How the files were understood, where they leave that open.
};

/// Collective; throws the same error on every rank. Without the second, M is the mass that the first file has, if any.
PencilFiles readPencilFiles(const std::string& first, const std::string& second, MPI_Comm comm,
                            const ReadAs& readAs = {});

/// The same for one matrix.
inline FileRows readMatrixFile(const std::string& argument, MPI_Comm comm) {
  return readPencilFiles(argument, "", comm).a;
}

}  // namespace RFDDES
