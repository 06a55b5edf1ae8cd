// Reads Tpetra matrices, on any maps, into the solver's own rows. `comm` has the ranks of A.
#pragma once

#include <Tpetra_Map_fwd.hpp>

#include "RFDDES_Solver.hpp"
#include "partition/RowPencil.hpp"

namespace RFDDES {

/// Collective. Throws InputError unless A and M are fill-complete, square and of one size. M may be null.
void checkShapes(const Matrix& a, const Matrix* m, const Comm& comm);

/// Collective. The row map of A or, if its rows are blocks or are shared by ranks, its range map.
Teuchos::RCP<const Tpetra::Map<>> mapOfRows(const Matrix& a, const Comm& comm);

/// Collective. The pencil with the rows of `map`.
RowPencil readPencil(const Matrix& a, const Matrix* m, const Tpetra::Map<>& map, const Comm& comm);

}  // namespace RFDDES
