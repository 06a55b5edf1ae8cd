// From Tpetra to the file of the eigenvectors.
#pragma once

#include <Tpetra_MultiVector_fwd.hpp>

#include "io/write/VectorsFile.hpp"

namespace RFDDES {

/// Collective. The vectors are on the contiguous uniform map.
void appendTpetraVectors(const Tpetra::MultiVector<double>& vectors, VectorsFile& file);

}  // namespace RFDDES
