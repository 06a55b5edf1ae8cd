// Reads Tpetra matrices, on any maps, into the solver's own rows.
#pragma once

#include <Tpetra_Map_fwd.hpp>

#include "RFDDES_Solver.hpp"
#include "partition/RowPencil.hpp"

namespace RFDDES {

/// Collective. The map of the eigenvectors: the row map of A or, if its rows are shared by ranks, its range map.
Teuchos::RCP<const Tpetra::Map<>> solutionMap(const Matrix& a);

/// Collective. The pencil with the rows of `map`. M may be null.
RowPencil readPencil(const Matrix& a, const Matrix* m, const Teuchos::RCP<const Tpetra::Map<>>& map);

}  // namespace RFDDES
