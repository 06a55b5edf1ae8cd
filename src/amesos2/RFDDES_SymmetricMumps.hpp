// An Amesos2 solver for symmetric matrices, definite or not, on top of MUMPS. It needs nothing else of RFDDES.
//
// Amesos2's own MUMPS solver factors by unsymmetric LU, gathers the matrix and the vectors on one rank, and gives no
// inertia. doc/amesos2.md describes this one.
#pragma once

#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverTraits.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace RFDDES {

/// Thrown on every rank by numericFactorization(), also for a matrix that is singular to rounding. The symbolic phase
/// still holds for other values.
class SingularMatrixError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The library has it for Tpetra::CrsMatrix<double> and Tpetra::MultiVector<double>. Every phase is collective, and
/// throws on all ranks or none.
template <class Matrix = Tpetra::CrsMatrix<double>, class Vector = Tpetra::MultiVector<double>>
class SymmetricMumps : public Amesos2::SolverCore<SymmetricMumps, Matrix, Vector> {
 public:
  using Core = Amesos2::SolverCore<RFDDES::SymmetricMumps, Matrix, Vector>;
  friend Core;
  static constexpr const char* name = "SymmetricMumps";

  explicit SymmetricMumps(const Teuchos::RCP<const Matrix>& a, const Teuchos::RCP<Vector>& x = Teuchos::null,
                          const Teuchos::RCP<const Vector>& b = Teuchos::null);
  SymmetricMumps(const SymmetricMumps&) = delete;
  SymmetricMumps& operator=(const SymmetricMumps&) = delete;
  ~SymmetricMumps() override;

  /// Makes the matrix A + i `imaginary`, which is complex symmetric, from the next phase on. Both have the same graph.
  /// The first half of the vectors of X and B then holds real parts, and the second half imaginary parts. To change
  /// between real and complex, call it before symbolicFactorization().
  void setImaginaryPart(const Teuchos::RCP<const Matrix>& imaginary);

  /// Spares preOrdering() its nested dissection. Rank 0 lists the rows in the order of their elimination, counting
  /// those of the row map rank by rank from 0. The other ranks pass anything.
  void setOrdering(const std::vector<int>& order);

  /// The number of negative eigenvalues of a real matrix, after numericFactorization(). The others are positive.
  [[nodiscard]] int negativeEigenvalues() const;

 private:
  int preOrdering_impl();
  int symbolicFactorization_impl();
  int numericFactorization_impl();
  int solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& x,
                 const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& b) const;
  [[nodiscard]] bool matrixShapeOK_impl() const;
  bool loadA_impl(Amesos2::EPhase phase);
  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& parameters);
  [[nodiscard]] Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const;

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace RFDDES

/// @cond
template <>
struct Amesos2::solver_traits<RFDDES::SymmetricMumps> {
  using supported_scalars = Meta::make_list1<double>;
};

extern template class Amesos2::SolverCore<RFDDES::SymmetricMumps, Tpetra::CrsMatrix<double>,
                                          Tpetra::MultiVector<double>>;
extern template class RFDDES::SymmetricMumps<>;
/// @endcond
