// An Amesos2 solver for real and complex symmetric matrices on top of MUMPS.
//
// Amesos2's own MUMPS wrapper factors by unsymmetric LU, gathers the matrix on one rank and gives no inertia.
#pragma once

#include <algorithm>
#include <memory>
#include <variant>

#include "factor/Mumps.hpp"
#include "factor/RealPairSolver.hpp"
#include "factor/SchurOrder.hpp"

namespace RFDDES {

template <class Matrix, class Vector>
class SymmetricMumps : public RealPairSolver<SymmetricMumps, Matrix, Vector> {
 public:
  using Base = RealPairSolver<RFDDES::SymmetricMumps, Matrix, Vector>;
  friend typename Base::Core;
  static constexpr const char* name = "SymmetricMumps";

  /// Without an `ordering`, it finds one.
  SymmetricMumps(const Teuchos::RCP<const Matrix>& real, const Teuchos::RCP<const Matrix>& imaginary, int owned,
                 Comm comm, std::shared_ptr<const SchurOrder> ordering)
      : Base(real, imaginary, owned, std::move(comm)), ordering_(std::move(ordering)) {
    this->takeRows(0, comm_.rank() == 0 ? this->order() : 0);
  }

  /// After numericFactorization(): whether the matrix is nonsingular, and the negative eigenvalues of a real one.
  [[nodiscard]] bool regular() const { return regular_; }
  [[nodiscard]] int negatives() const { return negatives_; }

 private:
  using Base::comm_;

  /// Runs the action on the instance of MUMPS, on the ranks that take part in it.
  template <class T, class Action>
  void withMumps(const Action& action) const {
    const auto run = [&] {
      if (auto* mumps = std::get_if<Mumps<T>>(&mumps_)) action(*mumps);
    };
    if (!onRoot_) return run();
    comm_.together(run);
  }

  /// Calls action(T{}) with the type of the matrix's entries.
  template <class Action>
  int withScalar(const Action& action) const {
    this->imaginary_.is_null() ? action(double{}) : action(Complex{});
    return 0;
  }

  /// If rank 0 factors alone, moves the entries there, in the order of the ranks.
  template <class T>
  [[nodiscard]] std::vector<T> placed(std::vector<T> entries) const {
    if (!onRoot_) return entries;
    return joined(comm_.gather(std::move(entries)));
  }

  int preOrdering_impl() {
    this->forEachEntry([&](int row, int column) {
      rows_.push_back(row);
      columns_.push_back(column);
    });
    const int size = this->order();
    const bool full = isNearlyFull(comm_, size, rows_.size());
    positions_ = inverse(ordering_ ? ordering_->order : schurOrder(comm_, size, rows_, columns_).order);
    for (std::vector<int>* numbers : {&rows_, &columns_, &positions_}) {
      for (int& number : *numbers) ++number;
    }
    // On several ranks MUMPS sums in the order in which messages arrive, unless two ranks share a single front. A
    // matrix that one rank factors quickly goes to rank 0 instead, so that its results repeat.
    onRoot_ = comm_.size() > (full ? 2 : 1) && size <= largestOnOneRank;
    rows_ = placed(std::move(rows_));
    columns_ = placed(std::move(columns_));
    if (onRoot_ && comm_.rank() > 0) return 0;
    return withScalar([&](auto scalar) { mumps_.template emplace<Mumps<decltype(scalar)>>(onRoot_ ? Comm() : comm_); });
  }

  int symbolicFactorization_impl() {
    return withScalar([&](auto scalar) {
      withMumps<decltype(scalar)>([&](auto& mumps) {
        mumps.analyse(this->order(), std::move(rows_), std::move(columns_), std::move(positions_));
      });
    });
  }

  int numericFactorization_impl() {
    withScalar([&](auto scalar) {
      using T = decltype(scalar);
      std::vector<T> values = placed(this->template values<T>());
      withMumps<T>([&](Mumps<T>& mumps) {
        regular_ = mumps.factor(std::move(values));
        if (!isComplex<T>) negatives_ = mumps.negatives();
      });
    });
    comm_.broadcastBytes(&regular_, sizeof regular_, 0);
    comm_.broadcastBytes(&negatives_, sizeof negatives_, 0);
    return 0;
  }

  int solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& /*x*/,
                 const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& /*b*/) const {
    return withScalar([&](auto scalar) {
      using T = decltype(scalar);
      this->template solveOn<T>([&](T* rightHandSides, int count) {
        withMumps<T>([&](Mumps<T>& mumps) { mumps.solve(rightHandSides, count); });
      });
    });
  }

  std::shared_ptr<const SchurOrder> ordering_;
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
