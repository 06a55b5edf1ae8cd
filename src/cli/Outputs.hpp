// The files and the closing words of one solve.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>

#include "cli/Options.hpp"
#include "io/write/Destination.hpp"
#include "io/write/VectorsFile.hpp"

namespace RFDDES {

/// All members are collective. No file is replaced until all are complete, so a failure leaves the earlier set whole.
class Outputs {
 public:
  /// Throws InputError for a path that cannot be written, or that would overwrite an input or another output.
  Outputs(const Options& options, MPI_Comm comm);

  /// Starts the vectors file, for vectors of `size` rows. Null if none is wanted.
  VectorsFile* openVectors(int size, bool complex);
  /// Writes the texts, as rank 0 has them, and puts all files in place. The vectors file is finished already.
  void publish(const std::string& values, const std::string& report, const std::string& plot);
  /// Goes to standard output, in a way that does not spoil a result that went there.
  void printSummary(const std::string& summary) const;

 private:
  void resolve(const Options& options);

  MPI_Comm comm_;
  std::optional<VectorsFormat> vectorsFormat_;
  std::optional<VectorsFile> vectorsFile_;
  // These are known on rank 0 only.
  Destination vectors_;
  std::optional<Destination> values_;
  std::optional<Destination> report_;
  std::optional<Destination> plot_;
};

/// Collective: rank 0 prints, and all ranks throw if that fails.
void printResult(const std::string& text, MPI_Comm comm);

}  // namespace RFDDES
