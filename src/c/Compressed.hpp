// From the plain arrays of a C or Fortran caller to a Tpetra matrix.
#pragma once

#include <mpi.h>

#include <string>

#include "io/read/TpetraBridge.hpp"

namespace RFDDES {

/// The arguments of rfddes_set_matrix().
struct Compressed {
  int size;
  int count;
  const int* starts;
  const int* indices;
  const double* values;
  int layout;

  [[nodiscard]] bool has(int flag) const { return (layout & flag) != 0; }
};

/// Collective; throws the same InputError on every rank. Each rank gets as many rows as it gave, and zeros stay
/// stored. If `earlier` has the same pattern, only the values are copied.
TpetraParts matrixOf(const Compressed& matrix, const TpetraParts& earlier, const std::string& name, MPI_Comm comm);

}  // namespace RFDDES
