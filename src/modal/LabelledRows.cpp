#include "modal/LabelledRows.hpp"

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

void addTerms(WeightedSum& sum, double factor, const WeightedSum& terms) {
  if (std::abs(factor) < 100 * epsilon) return;
  for (const auto& [source, weight] : terms) sum.push_back({source, factor * weight});
}

LabelledRows::LabelledRows(const Labels& labels, const FittedDeck* deck)
    : labels_(labels.rows),
      deck_(deck),
      order_(orderBy(length(labels_), [&](int row) { return labels_[row].key(); })) {}

std::vector<Label> LabelledRows::distinct() const {
  std::vector<Label> all;
  for (const int row : order_) {
    if (all.empty() || all.back().key() != labels_[row].key()) all.push_back(labels_[row]);
  }
  return all;
}

std::optional<WeightedSum> LabelledRows::mean(const Label& label) const {
  auto row = std::partition_point(order_.begin(), order_.end(), [&](int k) { return labels_[k].key() < label.key(); });
  WeightedSum sum;
  for (; row != order_.end() && labels_[*row].key() == label.key(); ++row) {
    const RowRole::Kind kind = deck_ == nullptr ? RowRole::Kind::copy : deck_->roles[*row].kind;
    if (kind == RowRole::Kind::held) return WeightedSum();
    if (kind == RowRole::Kind::own) return WeightedSum{{*row, 1}};
    sum.push_back({*row, 1});
  }
  if (sum.empty()) return std::nullopt;
  for (Weighted& term : sum) term.weight /= length(sum);
  return sum;
}

WeightedSum LabelledRows::rotation(int node, int axis) const {
  WeightedSum sum;
  for (int own = 0; own < 3; ++own) {
    if (const auto row = mean({deck_->mesh.numbers[node], 4 + own}))
      addTerms(sum, deck_->rowAxes(node)[own][axis], *row);
  }
  return sum;
}

}  // namespace RFDDES
