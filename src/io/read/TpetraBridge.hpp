// From the plain arrays of the readers to Tpetra, whose heavy headers stay behind this one.
#pragma once

#include <mpi.h>

#include <Teuchos_RCP.hpp>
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

}  // namespace RFDDES
