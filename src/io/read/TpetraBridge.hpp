// From plain arrays to Tpetra, whose heavy headers stay behind this one.
#pragma once

#include <mpi.h>

#include <Teuchos_RCP.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_RowMatrix_fwd.hpp>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// Collective. A fill-complete CrsMatrix with the rows of each rank, which are consecutive.
Teuchos::RCP<const Tpetra::RowMatrix<double>> makeTpetraMatrix(LocalRows rows, MPI_Comm comm);

struct TpetraParts {
  Teuchos::RCP<const Tpetra::RowMatrix<double>> real;
  Teuchos::RCP<const Tpetra::RowMatrix<double>> imaginary;  ///< Null for a real matrix.
};

/// Collective.
TpetraParts makeTpetraParts(FileRows rows, MPI_Comm comm);

/// Where the entries of a rank's rows are, as in LocalRows, but in an array that belongs to someone else.
struct RowPattern {
  int size = 0;
  RowRange range;
  std::vector<std::size_t> starts;
  const int* columns = nullptr;
  int base = 0;  ///< What the columns count from.
};

/// Collective. Copies the values, of which a complex one is two doubles. The parts share their graph, also with
/// `earlier` if that has the same pattern. It is empty, or has been made here.
TpetraParts makeTpetraParts(const RowPattern& pattern, const double* values, bool complex, bool conjugate,
                            const TpetraParts& earlier, MPI_Comm comm);

/// Copies this rank's rows of `count` vectors, which follow each other, to the rows of a matrix. A complex entry is
/// two doubles, and a complex vector becomes two columns.
Teuchos::RCP<const Tpetra::MultiVector<double>> makeTpetraVectors(const Tpetra::RowMatrix<double>& matrix, int count,
                                                                  bool complex, const double* entries);

/// Real vectors as complex ones: a column of zeros follows each.
Teuchos::RCP<const Tpetra::MultiVector<double>> withImaginaryParts(const Tpetra::MultiVector<double>& vectors);

}  // namespace RFDDES
