// From the plain arrays of a C or Fortran caller to the rows of a matrix.
#pragma once

#include <mpi.h>

#include <string>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// The arguments of rfddes_set_matrix().
struct Compressed {
  int size;
  int count;
  const int* starts;
  const int* indices;
  const double* values;
  int layout;
};

/// Collective; throws the same InputError on every rank. Each rank gets as many rows as it gave.
FileRows rowsOf(const Compressed& matrix, const std::string& name, MPI_Comm comm);

}  // namespace RFDDES
