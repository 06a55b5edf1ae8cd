// Between the plain arrays of the readers and writers and Tpetra, whose heavy headers stay behind this one.
#pragma once

#include <mpi.h>

#include <Teuchos_RCP.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_RowMatrix_fwd.hpp>

#include "io/LocalRows.hpp"
#include "io/VectorsFile.hpp"

namespace RFDDES {

/// Collective. A fill-complete CrsMatrix on the contiguous uniform map.
Teuchos::RCP<const Tpetra::RowMatrix<double>> makeTpetraMatrix(LocalRows rows, MPI_Comm comm);

/// Collective. The vectors are on the row map of a matrix from makeTpetraMatrix().
void appendTpetraVectors(const Tpetra::MultiVector<double>& vectors, VectorsFile& file);

}  // namespace RFDDES
