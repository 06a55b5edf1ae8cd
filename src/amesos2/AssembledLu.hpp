// An Amesos2 solver for complex symmetric matrices on top of SuperLU_DIST or another library for LU. These know nothing
// of symmetry, so it assembles both triangles, on evenly spread rows.
//
// It takes the matrix and the vectors as SymmetricMumps does with an imaginary part and each entry stored once. The row
// map is contiguous from 0. The parameter "Library" names the library.
#pragma once

#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverTraits.hpp>
#include <memory>
#include <vector>

#include "amesos2/Adapters.hpp"
#include "amesos2/ComplexLu.hpp"

namespace RFDDES {

template <class Matrix = RealMatrix, class Vector = RealVectors>
class AssembledLu : public Amesos2::SolverCore<AssembledLu, Matrix, Vector> {
 public:
  using Core = Amesos2::SolverCore<RFDDES::AssembledLu, Matrix, Vector>;
  friend Core;
  static constexpr const char* name = "AssembledLu";

  explicit AssembledLu(const Teuchos::RCP<const Matrix>& real);
  void setImaginaryPart(const Teuchos::RCP<const Matrix>& imaginary);

 private:
  /// Spreads the rows. The library orders them.
  int preOrdering_impl();
  int symbolicFactorization_impl();
  int numericFactorization_impl();
  int solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& x,
                 const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& b) const;
  [[nodiscard]] bool matrixShapeOK_impl() const { return this->globalNumRows_ == this->globalNumCols_; }
  bool loadA_impl(Amesos2::EPhase phase);
  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& parameters);
  [[nodiscard]] Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const;

  /// Collective. What item(row, column, k) makes of entry k and of its mirror image, on the ranks that get their rows.
  template <class Item>
  [[nodiscard]] auto spreadEntries(const Item& item) const;

  Comm comm_;
  std::string library_;
  Teuchos::RCP<const MatrixAdapter> imaginary_;
  AdaptedRows loaded_;
  std::vector<int> firstRows_;  ///< Of each rank, and then the order.
  Teuchos::RCP<const Map> map_;
  Comm workers_;
  std::vector<int> sorted_;  ///< The entries that arrive, by row and column.
  std::unique_ptr<ComplexLu> lu_;
};

}  // namespace RFDDES

template <>
struct Amesos2::solver_traits<RFDDES::AssembledLu> {
  using supported_scalars = Meta::make_list1<double>;
};

extern template class Amesos2::SolverCore<RFDDES::AssembledLu, RFDDES::RealMatrix, RFDDES::RealVectors>;
extern template class RFDDES::AssembledLu<>;
