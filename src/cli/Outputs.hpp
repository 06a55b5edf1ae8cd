// The files and the closing words of one solve.
#pragma once

#include <mpi.h>

#include <array>
#include <optional>
#include <string>

#include "cli/Options.hpp"
#include "io/write/Destination.hpp"
#include "io/write/GrowingFile.hpp"
#include "io/write/VectorsFile.hpp"

namespace RFDDES {

/// All members are collective. No file is replaced until all are complete, so a failure leaves the earlier set whole.
class Outputs {
 public:
  /// Throws InputError for a path that cannot be written, or that would overwrite an input or another output.
  Outputs(const Options& options, MPI_Comm comm);

  /// Starts the file of the vectors, if it is wanted.
  void openVectors(int size, bool complex);
  /// Not collective: for rank 0 alone.
  GrowingFile& openShapes() { return shapesFile_.emplace(shapes_); }
  /// As for VectorsFile.
  void appendVectors(const std::vector<const double*>& columns);
  void finishVectors(bool converged);

  /// The values, the report, the plot and the participation factors.
  using Texts = std::array<std::string, 4>;
  /// Writes the texts, as rank 0 has them, and puts all files in place. The vectors are finished already.
  void publish(const Texts& texts);
  /// Goes to standard output, in a way that does not spoil a result that went there.
  void printSummary(const std::string& summary) const;

 private:
  void resolve(const Options& options);

  MPI_Comm comm_;
  std::optional<VectorsFormat> vectorsFormat_;
  std::optional<VectorsFile> vectorsFile_;
  // These are known on rank 0 only.
  std::optional<GrowingFile> shapesFile_;
  Destination vectors_;
  Destination shapes_;
  std::array<std::optional<Destination>, std::tuple_size_v<Texts>> texts_;
};

/// Collective: rank 0 prints, and all ranks throw if that fails.
void printResult(const std::string& text, MPI_Comm comm);

}  // namespace RFDDES
