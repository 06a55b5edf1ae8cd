#include "lanczos/BlockLanczos.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Bands.hpp"
#include "kernels/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The squared length that the recurrence must leave of a direction, having removed those given. Its rounding errors
/// are then 1e-12 of what is left, or 1e-5 in single precision.
template <class T>
double leastSquare(const std::vector<double>& removed) {
  constexpr double leastShare = isSingle<T> ? 1e-4 : 1e-8;
  return leastShare * std::max(epsilonOf<T>, *std::max_element(removed.begin(), removed.end()));
}

}  // namespace

template <class T>
BlockLanczos<T>::BlockLanczos(const Pencil& pencil, Operator op, std::vector<BlockOf<T>> deflated,
                              const ViewOf<T>& noise, double overlap)
    : pencil_(pencil),
      metric_(pencil.metric<T>()),
      parts_(partsOf(pencil.field)),
      operator_(std::move(op)),
      deflated_(std::move(deflated)),
      overlap_(pencil.scales.massDefinite ? overlap : 0),
      current_{nullptr, pencil.rows(), 0, 0},
      weighted_(pencil.rows(), 2 * noise.columns),
      image_(pencil.rows(), noise.columns) {
  // A load in the range of M stirs up no vector that has no mass.
  copy(noise, image_);
  scaleRows(image_, mapped(pencil.massDiagonal, [](double mass) { return mass > 0 ? 1 / std::sqrt(mass) : 0; }));
  OrthonormalisedOf<T> start;
  start.weighted = metric_.times(image_);

  // Each application removes one link of the chains at infinity: massless unknowns have one, multipliers two.
  for (int k = 0; k < (pencil.scales.massDefinite ? 1 : 3); ++k) {
    operator_(start.weighted);
    start = orthonormalise(metric_, {deflated_, {}}, std::move(start.weighted));
  }
  firstGrowth_ = std::max(1.0, start.nullSpaceGrowth);
  push(std::move(start));
}

template <class T>
std::vector<BlockOf<T>> BlockLanczos<T>::basis() const {
  std::vector<BlockOf<T>> blocks = panels_;
  if (pairIsOpen_) blocks.back() = current_;
  return blocks;
}

template <class T>
ViewOf<T> BlockLanczos<T>::addPanel(DenseOf<T> entries) {
  lastPanels_[0] = std::move(lastPanels_[1]);
  return lastPanels_[1] = panels_.emplace_back(std::move(entries), pencil_.store).write();
}

template <class T>
void BlockLanczos<T>::push(OrthonormalisedOf<T> block) {
  growth_ = block.nullSpaceGrowth;
  coupling_ = std::move(block.factor);
  copy(block.weighted, weighted_);
  previous_ = std::exchange(current_, addPanel(std::move(block.vectors)));
}

template <class T>
void BlockLanczos<T>::abandonPair() {
  if (!std::exchange(pairIsOpen_, false)) return;
  panels_.back() = BlockOf<T>(clone(current_), pencil_.store);
  current_ = lastPanels_[1] = panels_.back().write();
}

template <class T>
bool BlockLanczos<T>::canGrow() const {
  constexpr double mostGrowth = 1e4;  // Of the squared length. Beyond it, inner products lose four digits.
  return current_.columns > 0 && (pencil_.scales.massDefinite || growth_ < mostGrowth * firstGrowth_);
}

template <class T>
bool BlockLanczos<T>::addIfWellConditioned(const ViewOf<T>& block, double shortest,
                                           const std::function<ViewOf<T>()>& target) {
  const int width = block.columns;
  const ViewOf<T> weighted = weighted_.columnRange(width, width);
  const Dense gram = metric_.products({block}, weighted);
  bool collapsed = !std::isfinite(largestMagnitude(gram));
  for (int j = 0; j < gram.rows; ++j) collapsed = collapsed || !(gram(j, j) > shortest);
  if (metric_.comm.any(collapsed)) return false;
  const Dense rotation =
      pencilEigenpairs(identity(gram.rows), gram, benignLoss<T>, metric_.comm, metric_.field).vectors;
  // The squared length of a column of the rotation is one over that of a direction in the block.
  if (metric_.comm.any(rotation.columns < gram.rows || !(shortest * columnDots(rotation, rotation).back() < 1)))
    return false;

  shortest_ = 1 / std::sqrt(columnDots(rotation, rotation).back());
  previous_ = std::exchange(current_, target());
  combine<T>(metric_.field, 1, {block}, rotation, 0, current_);
  combine<T>(metric_.field, 1, {weighted}, rotation, 0, weighted_.columnRange(0, width));
  coupling_ = innerProducts(rotation, gram);
  pairIsOpen_ = !pairIsOpen_;
  return true;
}

template <class T>
bool BlockLanczos<T>::openPair(const ViewOf<T>& image, const std::vector<double>& removed) {
  const int width = image.columns;
  metric_.apply(image, weighted_.columnRange(width, width));
  return addIfWellConditioned(image, leastSquare<T>(removed),
                              [&] { return addPanel(DenseOf<T>(image.rows, 2 * width)).columnRange(0, width); });
}

template <class T>
bool BlockLanczos<T>::closePair(const ViewOf<T>& image, const std::vector<double>& removed, const View& diagonal) {
  const int width = image.columns;
  const ViewOf<T> pair = lastPanels_[1];
  const ViewOf<T> second = pair.columnRange(width, width);
  const ViewOf<T> weighted = weighted_.columnRange(width, width);
  metric_.apply(image, weighted);
  const ViewOf<T> bothWeighted = weighted_.columnRange(0, 2 * width);
  std::vector<BlockOf<T>> earlier(panels_.begin(), panels_.end() - 1);
  // In single precision, rounding alone exceeds any overlap that could be left.
  typename Sketch<T>::Loss loss{length(earlier)};
  if constexpr (!isSingle<T>) loss = sketch_.lossOf(metric_, earlier, bothWeighted, shortest_, overlap_);
  earlier.resize(loss.panels);
  earlier = joined<BlockOf<T>>({deflated_, earlier, {current_}});
  const Dense overlaps = metric_.products(earlier, bothWeighted);
  const int order = parts_ * width;
  const View ofEarlier = overlaps.rowRange(0, overlaps.rows - order);
  earlier.pop_back();
  copy(image, second);
  combine(metric_.field, -1, earlier, ofEarlier, 1, pair);
  copy(second, image);
  const View ofFirst = overlaps.rowRange(ofEarlier.rows, order).columnRange(order, order);
  multiply(-1, ofEarlier.columnRange(0, order), Op::transpose, ofEarlier.columnRange(order, order), Op::plain, 1,
           ofFirst);
  combine<T>(metric_.field, -1, {current_}, ofFirst, 1, image);
  add(1, ofFirst, diagonal);

  // The first block has changed its length by the square of what it has lost. The second has that times the operator.
  const std::vector<double> lost = columnDots(ofEarlier, ofEarlier);
  if (metric_.comm.any(!(*std::max_element(lost.begin(), lost.begin() + order) < overlap_))) {
    overlap_ = 0;
    return false;
  }
  metric_.apply(image, weighted);
  // Any direction must outweigh what one pass has removed. It may be somewhat shorter than the sketch was told.
  constexpr double margin = 10;
  const double shortest =
      std::max({leastSquare<T>(removed), margin * *std::max_element(lost.begin() + order, lost.end()),
                square(loss.rest / (margin * overlap_))});
  return addIfWellConditioned(image, shortest, [&] { return second; });
}

template <class T>
Dense BlockLanczos<T>::addCarefully(const ViewOf<T>& image, const std::vector<double>& removed) {
  abandonPair();
  const double negligible = 10 * epsilonOf<T> * std::sqrt(*std::min_element(removed.begin(), removed.end()));
  OrthonormalisedOf<T> next =
      orthonormalise(metric_, {joined<BlockOf<T>>({deflated_, basis()}), {}}, clone(image), negligible);
  const int skipped = parts_ * columnCount(deflated_);
  Dense projections = clone(next.projections.rowRange(skipped, next.projections.rows - skipped));
  push(std::move(next));
  return projections;
}

template <class T>
void BlockLanczos<T>::step() {
  const int width = current_.columns;
  const ViewOf<T> weighted = weighted_.columnRange(0, width);
  const ViewOf<T> image{image_.data, image_.rows, width, width};
  copy(weighted, image);
  operator_(image);

  const int known = projected_.rows;
  const int added = parts_ * width;
  const int order = known + added;
  Dense projected = zeros(order, order);
  copy(projected_, projected);
  const View column = projected.columnRange(known, added);
  const View diagonal = column.rowRange(known, added);
  const View recurrence = column.rowRange(known - parts_ * previous_.columns, parts_ * previous_.columns + added);
  if (known > 0) copyTransposed(coupling_, recurrence);
  copy(metric_.products({weighted}, image), diagonal);
  combine<T>(metric_.field, -1, {previous_, current_}, recurrence, 1, image);
  const std::vector<double> removed = columnDots(recurrence, recurrence);
  // The first step cancels the most.
  if (overlap_ == 0 || size() == 0 || !(pairIsOpen_ ? closePair(image, removed, diagonal) : openPair(image, removed))) {
    // Beyond the recurrence the parts are only rounding. In single precision they would keep the residuals from
    // falling.
    const int rows = isSingle<T> ? recurrence.rows : order;
    add(1, addCarefully(image, removed).rowRange(order - rows, rows), column.rowRange(order - rows, rows));
  }
  projected_ = std::move(projected);
}

template <class T>
RitzPairs BlockLanczos<T>::ritzPairs() const {
  if (size() == 0) return {};
  const int order = projected_.rows;
  DenseEigenpairs pairs = symmetricEigenpairs(projected_, pencil_.comm, pencil_.field);
  Dense coefficients(order + coupling_.rows, order);
  copy(pairs.vectors, coefficients);
  const View tail = coefficients.rowRange(order, coupling_.rows);
  multiply(1, coupling_, Op::plain, pairs.vectors.rowRange(order - coupling_.columns, coupling_.columns), Op::plain, 0,
           tail);
  std::vector<double> residuals = columnDots(tail, tail);
  std::vector<double> inverses(order);
  for (int j = 0; j < order; ++j) {
    residuals[j] = std::sqrt(residuals[j]);
    inverses[j] = pairs.values[j] != 0 ? 1 / pairs.values[j] : 0;
  }
  scaleColumns(tail, inverses);
  return {forEachNumber(pencil_.field, pairs.values), forEachNumber(pencil_.field, residuals), std::move(coefficients)};
}

template <class T>
Dense BlockLanczos<T>::innerProductsWith(const RitzPairs& pairs, const ViewOf<T>& x) const {
  return globalInnerProducts(metric_.comm, pairs.coefficients, innerProducts(pencil_.field, basis(), x));
}

template <class T>
PanelsOf<T> BlockLanczos<T>::vectors(const RitzPairs& pairs, const std::vector<int>& listed) && {
  weighted_ = {};
  image_ = {};
  sketch_ = {};
  abandonPair();
  lastPanels_ = {};
  PanelsOf<T> result(pencil_.rows(), pencil_.store);
  if (listed.empty()) return result;
  for (BlockOf<T>& panel : panels_) result.append(std::move(panel));
  result.widen(length(listed));
  std::vector<int> columns;
  for (const int j : listed) {
    for (int part = 0; part < parts_; ++part) columns.push_back(parts_ * j + part);
  }
  // A pair has next to nothing in the blocks after it has converged.
  const double negligible = overlap_ / 100;
  transform(pencil_.field, result, selectColumns(pairs.coefficients, columns), {negligible});
  return result;
}

template class BlockLanczos<float>;
template class BlockLanczos<double>;

}  // namespace RFDDES
