// Writes a dense matrix whose rows are spread over the ranks, as a NumPy or a Matrix Market array.
#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "io/Share.hpp"
#include "io/write/PendingFile.hpp"

namespace RFDDES {

enum class VectorsFormat { numpy, matrixMarket };

/// By the ending of the name. Throws InputError if that is neither .npy nor .mtx.
VectorsFormat vectorsFormatOf(const std::string& name);

/// Both formats go column by column with numbers of one width, so each rank writes its rows to their place without
/// communication. The header comes last, so the number of columns need not be known. All members are collective.
class VectorsFile {
 public:
  /// The ranks hold the `size` rows as Share says.
  VectorsFile(const Destination& destination, VectorsFormat format, int size, MPI_Comm comm, bool complex = false);

  /// Each pointer leads to this rank's rows of one more column; or, in pairs, of its real and imaginary parts.
  void append(const std::vector<const double*>& columns);
  /// Completes the file. A Matrix Market file is marked in a comment if it is not `converged`.
  void finishWriting(bool converged);
  void commit() { file_.commit(); }

 private:
  void writeColumn(long long column, const double* const* parts) const;

  PendingFile file_;
  VectorsFormat format_;
  int size_;
  int parts_;
  MPI_Comm comm_;
  RowRange rows_;
  long long columns_ = 0;
};

}  // namespace RFDDES
