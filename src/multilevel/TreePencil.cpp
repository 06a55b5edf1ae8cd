#include "multilevel/TreePencil.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "ldlt/PartialFactor.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// A vertex for each branch that has a basis, and for the root.
FrontTree frontsOf(const std::vector<Branch>& branches, const std::vector<Dense>& blockRows) {
  std::vector<int> vertexOf;
  std::vector<int> weights;
  for (int b = 0; b < length(branches); ++b) {
    const bool present = blockRows[b].rows > 0 || branches[b].parent < 0;
    vertexOf.push_back(present ? length(weights) : -1);
    if (present) weights.push_back(blockRows[b].rows);
  }
  std::vector<Entry> edges;
  for (int b = 0; b < length(branches); ++b) {
    for (int above = branches[b].parent; vertexOf[b] >= 0 && above >= 0; above = branches[above].parent) {
      if (vertexOf[above] < 0) continue;
      edges.push_back({vertexOf[b], vertexOf[above], 1});
      edges.push_back({vertexOf[above], vertexOf[b], 1});
    }
  }
  return {fromEntries(length(weights), edges), length(weights) - 1, weights};
}

}  // namespace

class TreePencil::Factor : public ShiftedFactor {
 public:
  Factor(const TreePencil& pencil, double shift) : tree_(pencil.tree_) {
    const Comm& comm = pencil.comm;
    Triangle<double> remainder;
    comm.together([&] { local_ = PartialFactor<double>(tree_, {pencil.upper_, 1, -shift}, remainder); });
    if (comm.any(!local_.regular())) return;
    inertia = {shift, comm.total(local_.negatives()), {}};
    regular_ = true;
    if (remainder.size == 0) return;
    root_.emplace(pencil.rootTree_, std::move(remainder), std::vector<double>(tree_.kept(), 1), pencil.rootTop_);
    regular_ = root_->regular();
    inertia.below += root_->negatives();
  }

  [[nodiscard]] bool regular() const { return regular_; }

  void solveVisiting(const View& x, const SubdomainVisits& /*visits*/) const override {
    const View eliminated = x.rowRange(0, tree_.eliminated());
    const View owned = x.rowRange(eliminated.rows, x.rows - eliminated.rows);
    const Dense kept = zeros(tree_.kept(), x.columns);
    copy(owned, kept);
    local_.forward(eliminated, kept);
    if (root_) root_->solve(kept);
    local_.backward(eliminated, kept);
    copy(kept.rowRange(0, owned.rows), owned);
  }

 private:
  const FrontTree& tree_;
  PartialFactor<double> local_;
  std::optional<SharedFactor<double>> root_;
  bool regular_ = false;
};

TreePencil::TreePencil(const Comm& ranks, const std::vector<Branch>& branches, std::vector<Dense> blockRows)
    : tree_(frontsOf(branches, blockRows)), rootTree_(ranks, mapped(sequence(tree_.kept()), [](int k) {
                                                        return SharedUnknown{SharedUnknown::pivoted, k};
                                                      })) {
  std::vector<int> firsts{0};
  std::size_t entries = 0;
  for (const Dense& block : blockRows) {
    firsts.push_back(firsts.back() + block.rows);
    entries += static_cast<std::size_t>(block.rows) * block.columns;
  }
  comm = ranks;
  massDiagonal.assign(comm.rank() == 0 ? tree_.size() : tree_.eliminated(), 1);
  upper_.stiffness.index.reserve(entries);
  upper_.stiffness.value.reserve(entries);
  for (int b = 0; b < length(branches); ++b) {
    std::vector<int> columns;
    for (int above = b; above >= 0; above = branches[above].parent) {
      for (int j = firsts[above]; j < firsts[above + 1]; ++j) columns.push_back(j);
    }
    const Dense block = std::move(blockRows[b]);
    for (int i = 0; i < block.rows; ++i) {
      for (int j = i; j < block.columns; ++j) upper_.stiffness.push(columns[j], -block(i, j));
      upper_.stiffness.endRow();
      if (columns[i] < rows()) upper_.mass.push(columns[i], 1);
      upper_.mass.endRow();
    }
  }
  size = comm.total(rows());
  scales.stiffnessNorm = scales.massNorm = 1;
  scales.massDominant = scales.massDefinite = true;
  factorFlops = comm.sum(tree_.flops()) + std::pow(tree_.kept(), 3) / 3;
  solveFlops = comm.sum(2 * tree_.sweepFlops()) + 2 * square(tree_.kept());
}

Dense TreePencil::withRoot(const View& x) const {
  Dense whole(tree_.size(), x.columns);
  copy(x, whole);
  comm.broadcastBytes(whole.row(tree_.eliminated()), sizeof(double) * tree_.kept() * x.columns, 0);
  return whole;
}

void TreePencil::apply(const Mix& mix, const View& x, const View& y) const {
  copy(x, y);
  if (mix.mass != 1) scale(y, mix.mass);
  if (mix.stiffness == 0) return;
  const Dense whole = withRoot(x);
  const Dense sum = zeros(whole.rows, whole.columns);
  const Sparse& matrix = upper_.stiffness;
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      const int j = matrix.index[k];
      const double entry = mix.absolute ? std::abs(matrix.value[k]) : matrix.value[k];
      add(entry, whole.rowRange(j, 1), sum.rowRange(i, 1));
      if (j != i) add(entry, whole.rowRange(i, 1), sum.rowRange(j, 1));
    }
  }
  comm.sum(sum.row(tree_.eliminated()), static_cast<std::size_t>(tree_.kept()) * x.columns);
  add(mix.stiffness, sum.rowRange(0, y.rows), y);
}

Pencil::Attempt TreePencil::tryFactor(double shift) const {
  auto factor = std::make_shared<Factor>(*this, shift);
  if (!factor->regular()) return {nullptr, true};
  return {factor};
}

}  // namespace RFDDES
