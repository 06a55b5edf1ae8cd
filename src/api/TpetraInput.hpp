// Reads Tpetra matrices, on any maps, into the solver's own rows. `comm` has the ranks of A.
#pragma once

#include <Tpetra_Map_fwd.hpp>

#include "RFDDES_Solver.hpp"
#include "problem/RowPencil.hpp"

namespace RFDDES {

/// The problem as the caller has given it. All but `a` may be null.
struct TpetraProblem {
  Teuchos::RCP<const Matrix> a;
  Teuchos::RCP<const Matrix> m;
  Teuchos::RCP<const Matrix> imaginaryA;
  Teuchos::RCP<const Matrix> imaginaryM;
  Teuchos::RCP<const MultiVector> auxiliary;

  [[nodiscard]] bool isComplex() const { return !imaginaryA.is_null() || !imaginaryM.is_null(); }
};

/// Collective. Throws InputError unless the matrices are fill-complete and square, and of one size.
void checkShapes(const TpetraProblem& problem, bool buckling, const Comm& comm);

/// Collective. The row map of A or, if its rows are blocks or are shared by ranks, its range map.
Teuchos::RCP<const Tpetra::Map<>> mapOfRows(const Matrix& a, const Comm& comm);

/// Collective. The plain pencil that stands for the problem, with the rows of `map`. It takes each matrix out of the
/// problem once it has read it.
RowPencil readPencil(TpetraProblem& problem, bool buckling, const Tpetra::Map<>& map, const Comm& comm);

/// A hash of all that readPencil() takes from this rank.
std::size_t fingerprintOf(const TpetraProblem& problem, const Tpetra::Map<>& map);

}  // namespace RFDDES
