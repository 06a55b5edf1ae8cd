// From the plain arrays of the readers to Tpetra, whose heavy headers stay behind this one.
#pragma once

#include <mpi.h>

#include <Teuchos_RCP.hpp>
#include <Tpetra_RowMatrix_fwd.hpp>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// Collective. A fill-complete CrsMatrix on the contiguous uniform map.
Teuchos::RCP<const Tpetra::RowMatrix<double>> makeTpetraMatrix(LocalRows rows, MPI_Comm comm);

}  // namespace RFDDES
