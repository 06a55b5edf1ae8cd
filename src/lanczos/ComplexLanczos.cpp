#include "lanczos/ComplexLanczos.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

View realPart(const View& matrix) {
  return matrix.columnRange(0, matrix.columns / 2);
}
View imaginaryPart(const View& matrix) {
  return matrix.columnRange(matrix.columns / 2, matrix.columns / 2);
}

/// a b, or with a^H.
Dense complexProduct(const View& a, Op op, const View& b) {
  const double sign = op == Op::plain ? 1 : -1;
  Dense result(op == Op::plain ? a.rows : a.columns / 2, b.columns);
  multiply(1, realPart(a), op, b, Op::plain, 0, result);
  multiply(-sign, imaginaryPart(a), op, imaginaryPart(b), Op::plain, 1, realPart(result));
  multiply(sign, imaginaryPart(a), op, realPart(b), Op::plain, 1, imaginaryPart(result));
  return result;
}

Dense complexIdentity(int size) {
  Dense result = zeros(size, 2 * size);
  copy(identity(size), result);
  return result;
}

}  // namespace

ComplexLanczos::ComplexLanczos(const Pencil& pencil, const ComplexRows& rows, BlockLanczos::Operator op,
                               std::vector<Block> deflated, const View& noise)
    : pencil_(pencil),
      rows_(rows),
      operator_(std::move(op)),
      deflated_(std::move(deflated)),
      weighted_(pencil.rows(), 2 * noise.columns),
      work_(pencil.rows(), 2 * noise.columns) {
  scaleRows(noise, mapped(pencil.massDiagonal, [](double mass) { return 1 / std::sqrt(mass); }));
  const Dense image = pencil.times(massOnly, noise);
  operator_(image);
  append(image, Dense(0, 2 * noise.columns));
}

void ComplexLanczos::turn(const View& x) const {
  Strips(length(rows_), 2.0 * x.columns).forEach([&](int first, int count) {
    for (int k = first; k < first + count; ++k) {
      double* real = x.row(rows_[k][0]);
      double* imaginary = x.row(rows_[k][1]);
      for (int j = 0; j < x.columns; ++j) real[j] = -std::exchange(imaginary[j], real[j]);
    }
  });
}

View ComplexLanczos::combination(const std::vector<Block>& blocks, const View& coefficients) const {
  const View both = work_.columnRange(0, coefficients.columns);
  fill(both, 0);
  addCombination(1, blocks, coefficients, both);
  turn(imaginaryPart(both));
  add(1, imaginaryPart(both), realPart(both));
  return realPart(both);
}

void ComplexLanczos::weigh(const View& x) const {
  pencil_.apply(massOnly, x, realPart(weighted_));
  copy(realPart(weighted_), imaginaryPart(weighted_));
  turn(imaginaryPart(weighted_));
  scale(imaginaryPart(weighted_), -1);
}

void ComplexLanczos::append(const View& image, const View& column) {
  constexpr int mostPasses = 3;
  constexpr double benignLoss = 1e-3;  // As in orthonormalise().
  const int width = image.columns;
  coupling_ = complexIdentity(width);
  for (int pass = 0; pass < mostPasses; ++pass) {
    weigh(image);
    std::vector<double> before = globalDots(pencil_.comm, image, realPart(weighted_));
    if (!deflated_.empty()) {
      const Dense along = globalInnerProducts(pencil_.comm, deflated_, realPart(weighted_));
      addCombination(-1, deflated_, along, image);
    }
    if (!blocks_.empty()) {
      const Dense along = globalInnerProducts(pencil_.comm, blocks_, weighted_);
      add(-1, combination(blocks_, along), image);
      add(1, complexProduct(along, Op::plain, coupling_), column);
    }

    weigh(image);
    const Dense gram = globalInnerProducts(pencil_.comm, image, weighted_);
    const double longest = *std::max_element(before.begin(), before.end());
    const ComplexSkeleton skeleton =
        skeletonOf(realPart(gram), imaginaryPart(gram), 100 * epsilon * longest, pencil_.comm);
    // Directions that are lost become zero vectors, which the last Ritz pairs can do without.
    const int rank = length(skeleton.chosen);
    const Dense rotation = zeros(width, 2 * width);
    addToRows(skeleton.real, skeleton.chosen, rotation.columnRange(0, rank));
    addToRows(skeleton.imaginary, skeleton.chosen, rotation.columnRange(width, rank));
    coupling_ = complexProduct(complexProduct(rotation, Op::transpose, gram), Op::plain, coupling_);
    copy(combination({image}, rotation), image);
    canGrow_ = rank == width;
    if (!canGrow_ || pencil_.comm.any(skeleton.leastPivot > benignLoss * longest)) {
      copy(combination({realPart(weighted_)}, rotation), realPart(weighted_));
      break;
    }
    canGrow_ = pass + 1 < mostPasses;
  }
  blocks_.emplace_back(clone(image), pencil_.store);
}

void ComplexLanczos::step() {
  const int width = weighted_.columns / 2;
  const int known = projected_.rows;
  const Dense image = clone(realPart(weighted_));
  operator_(image);

  // The recurrence takes away the parts along the last two blocks: the adjoint of the coupling, and Z^H M image.
  const Dense column = zeros(known + width, 2 * width);
  const View own = column.rowRange(known, width);
  copy(realPart(weighted_), imaginaryPart(weighted_));
  turn(imaginaryPart(weighted_));
  const Dense products = globalInnerProducts(pencil_.comm, weighted_, image);
  copy(products.rowRange(0, width), realPart(own));
  copy(products.rowRange(width, width), imaginaryPart(own));
  const int earlier = std::min(known, width);
  if (earlier > 0)
    copy(complexProduct(coupling_, Op::transpose, complexIdentity(width)), column.rowRange(known - width, width));
  const std::vector<Block> last(blocks_.end() - (earlier > 0 ? 2 : 1), blocks_.end());
  add(-1, combination(last, column.rowRange(known - earlier, earlier + width)), image);
  append(image, column);

  Dense projected = zeros(known + width, 2 * (known + width));
  for (const auto part : {realPart, imaginaryPart}) {
    copy(part(projected_), part(projected));
    copy(part(column), part(projected).columnRange(known, width));
  }
  projected_ = std::move(projected);
}

ComplexLanczos::RitzPairs ComplexLanczos::ritzPairs() const {
  const int order = projected_.rows;
  const int width = coupling_.rows;
  if (order == 0) return {};
  const DenseEigenpairs pairs = hermitianEigenpairs(projected_, pencil_.comm);
  RitzPairs result{{}, {}, Dense(order + width, 2 * order)};
  const View tail = result.coefficients.rowRange(order, width);
  copy(pairs.vectors, result.coefficients);
  copy(complexProduct(coupling_, Op::plain, pairs.vectors.rowRange(order - width, width)), tail);
  const std::vector<double> squares = columnDots(tail, tail);
  for (int j = 0; j < order; ++j) {
    result.values.insert(result.values.end(), 2, pairs.values[j]);
    result.residuals.insert(result.residuals.end(), 2, std::sqrt(squares[j] + squares[order + j]));
  }
  const std::vector<double> inverses = mapped(pairs.values, [](double value) { return value != 0 ? 1 / value : 0; });
  scaleColumns(tail, joined<double>({inverses, inverses}));
  return result;
}

Panels ComplexLanczos::vectors(const RitzPairs& pairs, const std::vector<int>& listed) && {
  Panels result = pencil_.noVectors();
  weighted_ = Dense();
  work_ = Dense(pencil_.rows(), 2 * panelWidth);
  for (int first = 0; first < length(listed); first += panelWidth) {
    const std::vector<int> batch(listed.begin() + first, listed.begin() + std::min(length(listed), first + panelWidth));
    std::vector<int> distinct = mapped(batch, [](int index) { return index / 2; });
    sortUnique(distinct);
    const int count = length(distinct);
    const std::vector<int> imaginary = mapped(distinct, [&](int j) { return j + projected_.rows; });
    const View vectors = combination(blocks_, selectColumns(pairs.coefficients, joined<int>({distinct, imaginary})));
    const View turned = work_.columnRange(count, count);
    copy(vectors, turned);
    turn(turned);
    result.append(selectColumns(
        work_, mapped(batch, [&](int index) {
          return index % 2 * count +
                 static_cast<int>(std::lower_bound(distinct.begin(), distinct.end(), index / 2) - distinct.begin());
        })));
  }
  blocks_.clear();
  return result;
}

}  // namespace RFDDES
