// An Amesos2 solver for complex symmetric matrices on top of SuperLU_DIST or another library for LU. These know nothing
// of symmetry or of overlapping contributions, so it assembles both triangles, on evenly spread rows.
#pragma once

#include <algorithm>
#include <memory>

#include "factor/ComplexLu.hpp"
#include "factor/RealPairSolver.hpp"

namespace RFDDES {

template <class Matrix, class Vector>
class AssembledLu : public RealPairSolver<AssembledLu, Matrix, Vector> {
 public:
  using Base = RealPairSolver<RFDDES::AssembledLu, Matrix, Vector>;
  friend typename Base::Core;
  static constexpr const char* name = "AssembledLu";

  AssembledLu(const Teuchos::RCP<const Matrix>& real, const Teuchos::RCP<const Matrix>& imaginary, int owned, Comm comm,
              LuLibrary library)
      : Base(real, imaginary, owned, std::move(comm)), library_(std::move(library)) {
    // The libraries expect rows on every rank, so a small matrix goes to fewer ranks.
    constexpr int fewestRows = 16;
    const int working = std::clamp(this->order() / fewestRows, 1, comm_.size());
    for (int rank = 0; rank <= comm_.size(); ++rank) {
      firstRows_.push_back(static_cast<int>(static_cast<long long>(this->order()) * std::min(rank, working) / working));
    }
    workers_ = comm_.split(ownRows() > 0 ? 0 : 1);
    this->takeRows(firstRows_[comm_.rank()], ownRows());
  }

 private:
  using Base::comm_;

  struct Term {
    int row;
    int column;
    Complex value;
  };

  [[nodiscard]] int ownRows() const { return firstRows_[comm_.rank() + 1] - firstRows_[comm_.rank()]; }

  /// Collective. The terms of this rank's rows, from all ranks.
  [[nodiscard]] std::vector<Term> ownTerms() const {
    const std::vector<Complex> values = this->template values<Complex>();
    std::vector<std::vector<Term>> outgoing(comm_.size());
    auto value = values.begin();
    this->forEachEntry([&](int row, int column) {
      outgoing[ownerOf(firstRows_, row)].push_back({row, column, *value});
      if (row != column) outgoing[ownerOf(firstRows_, column)].push_back({column, row, *value});
      ++value;
    });
    std::vector<Term> terms;
    for (const auto& part : comm_.exchange(std::move(outgoing))) terms.insert(terms.end(), part.begin(), part.end());
    return terms;
  }

  [[nodiscard]] ComplexRows summed(std::vector<Term> terms) const {
    std::stable_sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) {
      return std::pair(a.row, a.column) < std::pair(b.row, b.column);
    });
    ComplexRows rows;
    rows.size = this->order();
    rows.first = firstRows_[comm_.rank()];
    for (auto term = terms.begin(); rows.rows() < ownRows(); rows.endRow()) {
      for (int previous = -1; term != terms.end() && term->row == rows.first + rows.rows(); ++term) {
        if (std::exchange(previous, term->column) != term->column) {
          rows.index.push_back(term->column);
          rows.value.emplace_back();
        }
        rows.value.back() += term->value;
      }
    }
    return rows;
  }

  int preOrdering_impl() { return 0; }
  int symbolicFactorization_impl() { return 0; }

  int numericFactorization_impl() {
    ComplexRows rows = summed(ownTerms());
    comm_.inGroups(workers_, [&] {
      if (ownRows() > 0) lu_ = library_.factor(library_.name, workers_, std::move(rows));
    });
    return 0;
  }

  int solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& /*x*/,
                 const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& /*b*/) const {
    this->template solveOn<Complex>([&](Complex* rightHandSides, int count) {
      comm_.inGroups(workers_, [&] {
        if (lu_) lu_->solve(rightHandSides, count);
      });
    });
    return 0;
  }

  LuLibrary library_;
  std::vector<int> firstRows_;  ///< Of each rank, and then the order.
  Comm workers_;
  std::unique_ptr<ComplexLu> lu_;
};

}  // namespace RFDDES

template <>
struct Amesos2::solver_traits<RFDDES::AssembledLu> {
  using supported_scalars = Meta::make_list1<double>;
};
