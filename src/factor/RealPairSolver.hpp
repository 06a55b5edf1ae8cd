// What this package's Amesos2 solvers share. Packaged Trilinos has no complex Tpetra, so they take a real or complex
// symmetric matrix as one or two real ones.
#pragma once

#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverCore_def.hpp>
#include <Amesos2_SolverTraits.hpp>
#include <stdexcept>
#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Sparse.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// Each rank passes its own contribution, as a matrix of that rank alone whose maps hold the global numbers of its
/// unknowns; the contributions are summed. So Tpetra sends no message, and all that are sent follow the rules of Comm.
/// A matrix holds each off-diagonal entry in one triangle only. X and B have the rows that the rank owns, which are
/// numbered rank by rank from 0, and then unused ones. With an imaginary part, the first half of their vectors holds
/// real parts and the second half imaginary parts. Pass the vectors by setX() and setB().
template <template <class, class> class Concrete, class Matrix, class Vector>
class RealPairSolver : public Amesos2::SolverCore<Concrete, Matrix, Vector> {
 public:
  using Core = Amesos2::SolverCore<Concrete, Matrix, Vector>;
  friend Core;

 protected:
  /// `imaginary` is null, or has the graph of `real`. This rank owns the first `owned` unknowns.
  RealPairSolver(const Teuchos::RCP<const Matrix>& real, const Teuchos::RCP<const Matrix>& imaginary, int owned,
                 Comm comm)
      : Core(real, Teuchos::null, Teuchos::null),
        real_(real),
        imaginary_(imaginary),
        comm_(std::move(comm)),
        offsets_(comm_.offsets(owned)) {}

  [[nodiscard]] int order() const { return offsets_.back(); }

  /// Calls visit(row, column) with the global numbers of this rank's entries, in the order of their values.
  template <class Visit>
  void forEachEntry(const Visit& visit) const {
    const auto local = real_->getLocalMatrixHost();
    std::vector<int> columns(localSize(*real_->getColMap()));
    for (int j = 0; j < length(columns); ++j) columns[j] = static_cast<int>(real_->getColMap()->getGlobalElement(j));
    for (int i = 0; i < local.numRows(); ++i) {
      const auto row = static_cast<int>(real_->getRowMap()->getGlobalElement(i));
      for (auto k = local.graph.row_map(i); k < local.graph.row_map(i + 1); ++k) {
        visit(row, columns[local.graph.entries(k)]);
      }
    }
  }

  /// This rank's values. T is complex exactly if there is an imaginary part.
  template <class T>
  [[nodiscard]] std::vector<T> values() const {
    const auto real = real_->getLocalMatrixHost().values;
    std::vector<T> result(real.data(), real.data() + real.extent(0));
    if constexpr (isComplex<T>) {
      const auto imaginary = imaginary_->getLocalMatrixHost().values;
      for (std::size_t k = 0; k < result.size(); ++k) result[k].imag(imaginary(k));
    }
    return result;
  }

  /// Collective. Chooses the rows of the right-hand sides that solveOn() hands to this rank.
  void takeRows(int first, int count) {
    std::vector<int> rows = sequence(count);
    for (int& row : rows) row += first;
    takenRows_ = count;
    toSolver_ = Exchange(comm_, offsets_, rows);
  }

  /// Collective. Sets X to what solve(rightHandSides, count) makes of B, which it gets column-major, as T. Amesos2's
  /// adapters would build a Tpetra::Export for every solve, so the vectors move by a plan kept here.
  template <class T, class Solve>
  void solveOn(const Solve& solve) const {
    if (this->multiVecB_.is_null() || this->multiVecX_.is_null()) throw std::logic_error("Call setX and setB first.");
    const Vector& b = *this->multiVecB_;
    const Dense local(offsets_[comm_.rank() + 1] - offsets_[comm_.rank()], static_cast<int>(b.getNumVectors()));
    copyFromTpetra(b, local);
    const Dense taken(takenRows_, local.columns);
    toSolver_.fetch(local, taken);
    const Dense vectors = transposed(taken);
    if constexpr (isComplex<T>) {
      const std::size_t half = static_cast<std::size_t>(vectors.rows / 2) * vectors.columns;
      std::vector<Complex> entries(half);
      for (std::size_t k = 0; k < half; ++k) entries[k] = {vectors.data[k], vectors.data[half + k]};
      solve(entries.data(), vectors.rows / 2);
      for (std::size_t k = 0; k < half; ++k) {
        vectors.data[k] = entries[k].real();
        vectors.data[half + k] = entries[k].imag();
      }
    } else {
      solve(vectors.data, vectors.rows);
    }
    copyTransposed(vectors, taken);
    fill(local, 0);
    toSolver_.addBack(taken, local);
    copyToTpetra(local, *this->multiVecX_);
  }

  [[nodiscard]] bool matrixShapeOK_impl() const { return true; }
  bool loadA_impl(Amesos2::EPhase /*phase*/) { return true; }
  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& /*parameters*/) {}
  [[nodiscard]] Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const {
    return Teuchos::parameterList();
  }

  Teuchos::RCP<const Matrix> real_;
  Teuchos::RCP<const Matrix> imaginary_;
  Comm comm_;

 private:
  std::vector<int> offsets_;
  Exchange toSolver_;
  int takenRows_ = 0;
};

}  // namespace RFDDES
