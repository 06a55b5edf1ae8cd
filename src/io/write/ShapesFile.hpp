// Writes the mode shapes as a table with one line for each mode and node, and one column for each direction.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "io/write/PendingFile.hpp"

namespace RFDDES {

/// A word from a file as a cell that a spreadsheet takes for text, and not for a formula or a number.
std::string textCell(const std::string& word);

/// Rank 0 gathers one vector at a time, and writes it. All members are collective.
class ShapesFile {
 public:
  /// The ranks hold the rows as Share says. The labels must outlive the file.
  ShapesFile(const Destination& destination, const Labels& labels, bool complex, MPI_Comm comm);

  /// As for VectorsFile.
  void append(const std::vector<const double*>& columns);
  void finishWriting();
  void commit();

 private:
  [[nodiscard]] std::string heading() const;
  /// `vector` has all real parts, and then any imaginary ones.
  void writeMode(const std::vector<double>& vector);
  void write(std::string& text);

  const Labels& labels_;
  int parts_;
  MPI_Comm comm_;
  // These are known on rank 0 only.
  std::optional<PendingFile> file_;
  std::vector<int> order_;       ///< The rows by node and direction.
  std::vector<int> directions_;  ///< Those that occur, ascending.
  std::size_t written_ = 0;
  long long modes_ = 0;
};

}  // namespace RFDDES
