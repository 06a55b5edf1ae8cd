#include "lanczos/BlockLanczos.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

BlockLanczos::BlockLanczos(const Pencil& pencil, Operator op, std::vector<Block> deflated, const View& noise,
                           double overlap)
    : pencil_(pencil),
      metric_(pencil.metric()),
      operator_(std::move(op)),
      deflated_(std::move(deflated)),
      overlap_(pencil.scales.massDefinite ? overlap : 0),
      current_{nullptr, pencil.rows(), 0, 0},
      weighted_(pencil.rows(), 2 * noise.columns),
      image_(pencil.rows(), noise.columns) {
  // A load in the range of M stirs up no vector that has no mass.
  copy(noise, image_);
  scaleRows(image_, mapped(pencil.massDiagonal, [](double mass) { return mass > 0 ? 1 / std::sqrt(mass) : 0; }));
  Orthonormalised start;
  start.weighted = metric_.times(image_);

  // Each application removes one link of the chains at infinity: massless unknowns have one, multipliers two.
  for (int k = 0; k < (pencil.scales.massDefinite ? 1 : 3); ++k) {
    operator_(start.weighted);
    start = orthonormalise(metric_, {deflated_, {}}, std::move(start.weighted));
  }
  firstGrowth_ = std::max(1.0, start.nullSpaceGrowth);
  push(std::move(start));
}

std::vector<Block> BlockLanczos::basis() const {
  std::vector<Block> blocks = panels_;
  if (pairIsOpen_) blocks.back() = current_;
  return blocks;
}

View BlockLanczos::addPanel(Dense entries) {
  lastPanels_[0] = std::move(lastPanels_[1]);
  return lastPanels_[1] = panels_.emplace_back(std::move(entries), pencil_.store).write();
}

void BlockLanczos::push(Orthonormalised block) {
  growth_ = block.nullSpaceGrowth;
  coupling_ = std::move(block.factor);
  copy(block.weighted, weighted_);
  previous_ = std::exchange(current_, addPanel(std::move(block.vectors)));
}

void BlockLanczos::abandonPair() {
  if (!std::exchange(pairIsOpen_, false)) return;
  panels_.back() = Block(clone(current_), pencil_.store);
  current_ = lastPanels_[1] = panels_.back().write();
}

bool BlockLanczos::canGrow() const {
  constexpr double mostGrowth = 1e4;  // Of the squared length. Beyond it, inner products lose four digits.
  return current_.columns > 0 && (pencil_.scales.massDefinite || growth_ < mostGrowth * firstGrowth_);
}

bool BlockLanczos::addIfWellConditioned(const View& block, const std::vector<double>& removed,
                                        const std::function<View()>& target) {
  constexpr double leastValue = 1e-3;  // Of the scaled Gram matrix. One pass leaves errors of epsilon over it.
  constexpr double leastShare = 1e-8;  // Of a squared length that the recurrence leaves. The rest is 1e-12 of it.
  const int width = block.columns;
  const View weighted = weighted_.columnRange(width, width);
  const Dense gram = globalInnerProducts(metric_.comm, block, weighted);
  const double shortest = leastShare * std::max(epsilon, *std::max_element(removed.begin(), removed.end()));
  bool collapsed = !std::isfinite(largestMagnitude(gram));
  for (int j = 0; j < width; ++j) collapsed = collapsed || !(gram(j, j) > shortest);
  if (metric_.comm.any(collapsed)) return false;
  const Dense rotation = pencilEigenpairs(identity(width), gram, leastValue, metric_.comm).vectors;
  // The squared length of a column of the rotation is one over that of a direction in the block.
  if (metric_.comm.any(rotation.columns < width || !(shortest * columnDots(rotation, rotation).back() < 1)))
    return false;

  previous_ = std::exchange(current_, target());
  multiply(1, block, Op::plain, rotation, Op::plain, 0, current_);
  multiply(1, weighted, Op::plain, rotation, Op::plain, 0, weighted_.columnRange(0, width));
  coupling_ = innerProducts(rotation, gram);
  pairIsOpen_ = !pairIsOpen_;
  return true;
}

bool BlockLanczos::openPair(const View& image, const std::vector<double>& removed) {
  const int width = image.columns;
  metric_.apply(image, weighted_.columnRange(width, width));
  return addIfWellConditioned(image, removed,
                              [&] { return addPanel(Dense(image.rows, 2 * width)).columnRange(0, width); });
}

bool BlockLanczos::closePair(const View& image, const std::vector<double>& removed) {
  const int width = image.columns;
  const View pair = lastPanels_[1];
  const View second = pair.columnRange(width, width);
  const View weighted = weighted_.columnRange(width, width);
  metric_.apply(image, weighted);
  std::vector<Block> earlier = joined<Block>({deflated_, basis()});
  const Dense overlaps = globalInnerProducts(metric_.comm, earlier, weighted_.columnRange(0, 2 * width));

  const View ofEarlier = overlaps.rowRange(0, overlaps.rows - width);
  earlier.pop_back();
  copy(image, second);
  addCombination(-1, earlier, ofEarlier, pair);
  copy(second, image);
  const View ofFirst = overlaps.rowRange(ofEarlier.rows, width).columnRange(width, width);
  multiply(-1, ofEarlier.columnRange(0, width), Op::transpose, ofEarlier.columnRange(width, width), Op::plain, 1,
           ofFirst);
  multiply(-1, current_, Op::plain, ofFirst, Op::plain, 1, image);

  // The first block has changed its length by the square of what it has lost. The second has that times the operator.
  const std::vector<double> lost = columnDots(ofEarlier, ofEarlier);
  if (metric_.comm.any(!(*std::max_element(lost.begin(), lost.begin() + width) < overlap_))) {
    overlap_ = 0;
    return false;
  }
  metric_.apply(image, weighted);
  constexpr double outweighed = 1e9;  // So that what one pass has removed is below a third of any direction.
  std::vector<double> both = removed;
  both.push_back(outweighed * *std::max_element(lost.begin() + width, lost.end()));
  return addIfWellConditioned(image, both, [&] { return second; });
}

Dense BlockLanczos::addCarefully(const View& image, const std::vector<double>& removed) {
  abandonPair();
  const double negligible = 10 * epsilon * std::sqrt(*std::min_element(removed.begin(), removed.end()));
  Orthonormalised next = orthonormalise(metric_, {joined<Block>({deflated_, basis()}), {}}, clone(image), negligible);
  const int skipped = columnCount(deflated_);
  Dense projections = clone(next.projections.rowRange(skipped, next.projections.rows - skipped));
  push(std::move(next));
  return projections;
}

void BlockLanczos::step() {
  const int width = current_.columns;
  const View weighted = weighted_.columnRange(0, width);
  const View image{image_.data, image_.rows, width, width};
  copy(weighted, image);
  operator_(image);

  const int order = size() + width;
  Dense projected = zeros(order, order);
  copy(projected_, projected);
  const View column = projected.columnRange(size(), width);
  const View recurrence = column.rowRange(size() - previous_.columns, previous_.columns + width);
  if (size() > 0) copyTransposed(coupling_, recurrence);
  copy(globalInnerProducts(metric_.comm, weighted, image), column.rowRange(size(), width));
  addCombination(-1, {previous_, current_}, recurrence, image);

  const std::vector<double> removed = columnDots(recurrence, recurrence);
  // The first step cancels the most.
  if (overlap_ == 0 || size() == 0 || !(pairIsOpen_ ? closePair(image, removed) : openPair(image, removed))) {
    add(1, addCarefully(image, removed), column);
  }
  projected_ = std::move(projected);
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

Dense BlockLanczos::innerProductsWith(const RitzPairs& pairs, const View& x) const {
  return globalInnerProducts(metric_.comm, pairs.coefficients, innerProducts(basis(), x));
}

Panels BlockLanczos::vectors(const RitzPairs& pairs, const std::vector<int>& listed) && {
  weighted_ = Dense();
  image_ = Dense();
  abandonPair();
  lastPanels_ = {};
  Panels result = pencil_.noVectors();
  if (listed.empty()) return result;
  for (Block& panel : panels_) result.append(std::move(panel));
  result.widen(length(listed));
  result.transform(selectColumns(pairs.coefficients, listed));
  return result;
}

}  // namespace RFDDES
