// An Amesos2 solver for real and complex symmetric matrices on top of MUMPS.
//
// Amesos2's own MUMPS wrapper factors by unsymmetric LU, gathers the matrix on one rank and gives no inertia, and
// packaged Trilinos has no complex Tpetra. So this solver takes the real and imaginary parts as two real matrices.
#pragma once

#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverCore_def.hpp>
#include <Amesos2_SolverTraits.hpp>
#include <algorithm>
#include <variant>

#include "factor/Mumps.hpp"
#include "factor/Ordering.hpp"
#include "support/Compatibility.hpp"
#include "support/Exchange.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The matrix holds each off-diagonal entry in one triangle only. Its row map may overlap; repeated entries are
/// summed. The domain map is contiguous from 0. With an imaginary part, the first half of the vectors of X and B
/// holds real parts and the second half imaginary parts. Pass the vectors by setX() and setB().
template <class Matrix, class Vector>
class SymmetricMumps : public Amesos2::SolverCore<SymmetricMumps, Matrix, Vector> {
 public:
  using Core = Amesos2::SolverCore<RFDDES::SymmetricMumps, Matrix, Vector>;
  friend Core;
  static constexpr const char* name = "SymmetricMumps";

  /// `imaginary` is null, or has the graph of `real`. `comm` has the ranks of the matrix.
  SymmetricMumps(const Teuchos::RCP<const Matrix>& real, const Teuchos::RCP<const Matrix>& imaginary, Comm comm)
      : Core(real, Teuchos::null, Teuchos::null),
        real_(real),
        imaginary_(imaginary),
        comm_(std::move(comm)),
        offsets_(comm_.offsets(localSize(*real->getDomainMap()))),
        toRoot_(comm_, offsets_, sequence(comm_.rank() == 0 ? offsets_.back() : 0)) {}

  /// After numericFactorization(): whether the matrix is nonsingular, and the negative eigenvalues of a real one.
  [[nodiscard]] bool regular() const { return regular_; }
  [[nodiscard]] int negatives() const { return negatives_; }

 private:
  /// Runs the action on the ranks that take part in MUMPS.
  template <class Action>
  void withMumps(const Action& action) const {
    const auto run = [&] {
      if (auto* real = std::get_if<Mumps<double>>(&mumps_)) action(*real, double{});
      if (auto* complex = std::get_if<Mumps<Complex>>(&mumps_)) action(*complex, Complex{});
    };
    if (!onRoot_) return run();
    comm_.together(run);
  }

  /// If rank 0 factors alone, moves the entries there, in the order of the ranks.
  template <class T>
  [[nodiscard]] std::vector<T> placed(std::vector<T> entries) const {
    if (!onRoot_) return entries;
    std::vector<std::vector<T>> parts(comm_.size());
    parts[0] = std::move(entries);
    std::vector<T> all;
    for (const std::vector<T>& part : comm_.exchange(std::move(parts))) all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  /// On several ranks MUMPS sums in the order in which messages arrive, unless two ranks share a single front. A matrix
  /// that one rank factors quickly goes to rank 0 instead, so that its results repeat.
  void startMumps(bool full) {
    constexpr int largestOnRoot = 5000;
    onRoot_ = comm_.size() > (full ? 2 : 1) && offsets_.back() <= largestOnRoot;
    if (onRoot_ && comm_.rank() > 0) return;
    if (imaginary_.is_null()) {
      mumps_.template emplace<Mumps<double>>(onRoot_ ? Comm() : comm_);
    } else {
      mumps_.template emplace<Mumps<Complex>>(onRoot_ ? Comm() : comm_);
    }
  }

  int preOrdering_impl() {
    const auto local = real_->getLocalMatrixHost();
    const Map& rowMap = *real_->getRowMap();
    const Map& columnMap = *real_->getColMap();
    std::vector<int> columnNumbers(localSize(columnMap));
    for (int j = 0; j < length(columnNumbers); ++j) {
      columnNumbers[j] = static_cast<int>(columnMap.getGlobalElement(j)) + 1;
    }
    rows_.reserve(local.nnz());
    columns_.reserve(local.nnz());
    for (int i = 0; i < local.numRows(); ++i) {
      const int row = static_cast<int>(rowMap.getGlobalElement(i)) + 1;
      for (auto k = local.graph.row_map(i); k < local.graph.row_map(i + 1); ++k) {
        rows_.push_back(row);
        columns_.push_back(columnNumbers[local.graph.entries(k)]);
      }
    }
    // Debian's MUMPS has no nested dissection of its own. A matrix that is nearly full needs none.
    const int size = offsets_.back();
    const bool full = static_cast<double>(comm_.total(static_cast<long long>(rows_.size()))) > 0.4 * size * size;
    positions_ = full ? sequence(size) : inverse(dissect(size));
    for (int& position : positions_) ++position;
    startMumps(full);
    rows_ = placed(std::move(rows_));
    columns_ = placed(std::move(columns_));
    return 0;
  }

  /// The order, on rank 0, where MUMPS gathers the pattern for its analysis too.
  [[nodiscard]] std::vector<int> dissect(int size) const {
    std::vector<std::vector<std::array<int, 2>>> edges(comm_.size());
    for (std::size_t k = 0; k < rows_.size(); ++k) edges[0].push_back({rows_[k] - 1, columns_[k] - 1});
    edges = comm_.exchange(std::move(edges));
    std::vector<int> order;
    comm_.together([&] {
      if (comm_.rank() != 0) return;
      std::vector<Entry> entries;
      for (const auto& list : edges) {
        for (const auto& [i, j] : list) entries.insert(entries.end(), {{i, j, 1}, {j, i, 1}});
      }
      Sparse graph = fromEntries(size, entries);
      canonicalise(graph);
      order = nestedDissection(graph, size);
    });
    return order;
  }

  int symbolicFactorization_impl() {
    withMumps([&](auto& mumps, auto /*scalar*/) {
      mumps.analyse(offsets_.back(), std::move(rows_), std::move(columns_), std::move(positions_));
    });
    return 0;
  }

  int numericFactorization_impl() {
    const auto valuesOf = [&](const Matrix& matrix) {
      const auto values = matrix.getLocalMatrixHost().values;
      return placed(std::vector<double>(values.data(), values.data() + values.extent(0)));
    };
    std::vector<double> real = valuesOf(*real_);
    const std::vector<double> imaginary = imaginary_.is_null() ? std::vector<double>() : valuesOf(*imaginary_);
    withMumps([&](auto& mumps, auto scalar) {
      if constexpr (isComplex<decltype(scalar)>) {
        std::vector<Complex> values(real.size());
        for (std::size_t k = 0; k < values.size(); ++k) values[k] = {real[k], imaginary[k]};
        regular_ = mumps.factor(std::move(values));
      } else {
        regular_ = mumps.factor(std::move(real));
        negatives_ = mumps.negatives();
      }
    });
    comm_.broadcastBytes(&regular_, sizeof regular_, 0);
    comm_.broadcastBytes(&negatives_, sizeof negatives_, 0);
    return 0;
  }

  /// Amesos2's adapters would build a Tpetra::Export for every solve, so the vectors move by a plan kept here.
  int solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& /*x*/,
                 const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& /*b*/) const {
    if (this->multiVecB_.is_null() || this->multiVecX_.is_null()) throw std::logic_error("Call setX and setB first.");
    const Vector& b = *this->multiVecB_;
    const Dense local(static_cast<int>(b.getLocalLength()), static_cast<int>(b.getNumVectors()));
    copyFromTpetra(b, local);
    const Dense gathered(comm_.rank() == 0 ? offsets_.back() : 0, local.columns);
    toRoot_.fetch(local, gathered);
    const Dense vectors = transposed(gathered);
    withMumps([&](auto& mumps, auto scalar) {
      if constexpr (isComplex<decltype(scalar)>) {
        const std::size_t half = static_cast<std::size_t>(vectors.rows / 2) * vectors.columns;
        std::vector<Complex> values(half);
        for (std::size_t k = 0; k < half; ++k) values[k] = {vectors.data[k], vectors.data[half + k]};
        mumps.solve(values.data(), vectors.rows / 2);
        for (std::size_t k = 0; k < half; ++k) {
          vectors.data[k] = values[k].real();
          vectors.data[half + k] = values[k].imag();
        }
      } else {
        mumps.solve(vectors.data, vectors.rows);
      }
    });
    copyTransposed(vectors, gathered);
    fill(local, 0);
    toRoot_.addBack(gathered, local);
    copyToTpetra(local, *this->multiVecX_);
    return 0;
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
  std::vector<int> offsets_;
  Exchange toRoot_;
  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<int> positions_;
  mutable std::variant<std::monostate, Mumps<double>, Mumps<Complex>> mumps_;
  bool onRoot_ = false;
  bool regular_ = false;
  int negatives_ = 0;
};

}  // namespace RFDDES

template <>
struct Amesos2::solver_traits<RFDDES::SymmetricMumps> {
  using supported_scalars = Meta::make_list1<double>;
};
