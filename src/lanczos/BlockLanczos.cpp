#include "lanczos/BlockLanczos.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

BlockLanczos::BlockLanczos(const Pencil& pencil, Operator op, std::vector<View> deflated, int width, Random& random)
    : pencil_(pencil), metric_(pencil.metric()), operator_(std::move(op)), deflated_(std::move(deflated)) {
  if (pencil.massIsCostly()) {
    for (const View& block : deflated_) weightedDeflated_.push_back(metric_.times(block));
  }
  // A load in the range of M stirs up no vector that has no mass.
  std::vector<double> inverseRoots = pencil.massDiagonal;
  for (double& entry : inverseRoots) entry = entry > 0 ? 1 / std::sqrt(entry) : 0;
  const Dense noise = random.block(pencil.rows(), width);
  scaleRows(noise, inverseRoots);
  Orthonormalised start;
  start.weighted = metric_.times(noise);
  // Each application removes one link of the chains at infinity: massless unknowns have one, multipliers two.
  for (int k = 0; k < (pencil.scales.massDefinite ? 1 : 3); ++k) {
    operator_(start.weighted);
    start = orthonormalise(metric_, known(0, true), std::move(start.weighted));
  }
  firstGrowth_ = std::max(1.0, start.nullSpaceGrowth);
  push(std::move(start));
}

Basis BlockLanczos::known(std::size_t firstBlock, bool withDeflated) const {
  Basis basis;
  if (withDeflated) basis = {deflated_, {weightedDeflated_.begin(), weightedDeflated_.end()}};
  const auto first = static_cast<std::ptrdiff_t>(firstBlock);
  basis.blocks.insert(basis.blocks.end(), blocks_.begin() + first, blocks_.end());
  if (pencil_.massIsCostly() || !withDeflated) {
    basis.weighted.insert(basis.weighted.end(), weighted_.begin() + first, weighted_.end());
  }
  return basis;
}

void BlockLanczos::push(Orthonormalised block) {
  growth_ = block.nullSpaceGrowth;
  coupling_ = std::move(block.factor);
  blocks_.push_back(std::move(block.vectors));
  weighted_.push_back(std::move(block.weighted));
  if (!pencil_.massIsCostly() && weighted_.size() > 2) weighted_[weighted_.size() - 3] = Dense();
}

bool BlockLanczos::canGrow() const {
  constexpr double mostGrowth = 1e4;
  return blocks_.back().columns > 0 && (pencil_.scales.massDefinite || growth_ < mostGrowth * firstGrowth_);
}

void BlockLanczos::step() {
  Dense image = clone(weighted_.back());
  operator_(image);
  const int width = image.columns;
  const Dense recurrence = projectOut(metric_, known(std::max<std::size_t>(blocks_.size(), 2) - 2, false), image);
  const std::vector<double> removed = columnDots(recurrence, recurrence);
  const double negligible = 10 * epsilon * std::sqrt(*std::min_element(removed.begin(), removed.end()));
  Orthonormalised next = orthonormalise(metric_, known(0, true), std::move(image), negligible);

  const int order = size() + width;
  Dense projected = zeros(order, order);
  copy(projected_, projected);
  const View column = projected.columnRange(size(), width);
  copy(next.projections.rowRange(columnCount(deflated_), order), column);
  add(1, recurrence, column.rowRange(order - recurrence.rows, recurrence.rows));
  projected_ = std::move(projected);
  push(std::move(next));
}

BlockLanczos::RitzPairs BlockLanczos::ritzPairs() const {
  if (size() == 0) return {};
  DenseEigenpairs pairs = symmetricEigenpairs(projected_, pencil_.comm);
  Dense coefficients(size() + coupling_.rows, size());
  copy(pairs.vectors, coefficients);
  const View tail = coefficients.rowRange(size(), coupling_.rows);
  multiply(1, coupling_, Op::plain, pairs.vectors.rowRange(size() - coupling_.columns, coupling_.columns), Op::plain, 0,
           tail);
  std::vector<double> residuals = columnDots(tail, tail);
  std::vector<double> inverses(size());
  for (int j = 0; j < size(); ++j) {
    residuals[j] = std::sqrt(residuals[j]);
    inverses[j] = pairs.values[j] != 0 ? 1 / pairs.values[j] : 0;
  }
  scaleColumns(tail, inverses);
  return {std::move(pairs.values), std::move(residuals), std::move(coefficients)};
}

Panels BlockLanczos::vectors(const RitzPairs& pairs, const std::vector<int>& listed) const {
  Panels result(pencil_.rows());
  const Dense coefficients = selectColumns(pairs.coefficients, listed);
  for (int first = 0; first < coefficients.columns; first += panelWidth) {
    Dense block = zeros(pencil_.rows(), std::min(panelWidth, coefficients.columns - first));
    addCombination(1, {blocks_.begin(), blocks_.end()}, coefficients.columnRange(first, block.columns), block);
    result.append(std::move(block));
  }
  return result;
}

}  // namespace RFDDES
