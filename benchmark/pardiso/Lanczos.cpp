#include "Lanczos.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace Peer {

Lanczos::Lanczos(const Pencil& pencil, ShiftedFactor& factor, int blockSize, int capacity)
    : pencil_(pencil),
      factor_(factor),
      blockSize_(blockSize),
      basis_(pencil.size(), capacity),
      massTimesBlock_(pencil.size(), pencil.hasMass() ? blockSize : 0) {}

void Lanczos::start() {
  diagonal_.clear();
  belowDiagonal_.clear();
  // One solve brings the start into the range of the operator, which matters if M is singular.
  const View noise = block(blockSize_);
  randomise(noise, generator_);
  if (pencil_.hasMass()) pencil_.applyMass(noise, massTimesBlock_);
  factor_.solve(weighted(noise), block(0));
  orthonormalise(0);
}

void Lanczos::step() {
  const int first = order();
  const View current = block(first);
  const View next = block(first + blockSize_);
  factor_.solve(weighted(current), next);
  if (first > 0) {
    const Matrix above(blockSize_, blockSize_);
    for (int j = 0; j < blockSize_; ++j) {
      for (int i = 0; i < blockSize_; ++i) above(i, j) = belowDiagonal_.back()(j, i);
    }
    combine(-1, block(first - blockSize_), above, 1, next);
  }
  diagonal_.push_back(innerProducts(weighted(current), next));
  combine(-1, current, diagonal_.back(), 1, next);
  belowDiagonal_.push_back(orthonormalise(first + blockSize_));
}

/// One pass of Cholesky QR, which returns R. The raised diagonal keeps it from failing on nearly dependent columns.
Matrix Lanczos::normalise(View x) {
  if (pencil_.hasMass()) pencil_.applyMass(x, massTimesBlock_);
  Matrix r = innerProducts(x, weighted(x));
  for (int j = 0; j < blockSize_; ++j) r(j, j) *= 1 + 1e-13;
  cholesky(r);
  divide(x, r);
  if (pencil_.hasMass()) divide(massTimesBlock_, r);
  return r;
}

/// Makes the block that begins at this column orthonormal, and orthogonal to all before it. Returns the R of its QR.
Matrix Lanczos::orthonormalise(int first) {
  const View earlier = basis_.part(0, first);
  const View x = block(first);
  Matrix r = normalise(x);
  // The recurrence has taken out all but rounding errors, so one pass is enough unless it shortens a column much.
  for (int pass = 0; pass < 4; ++pass) {
    combine(-1, earlier, innerProducts(earlier, weighted(x)), 1, x);
    const Matrix correction = normalise(x);
    Matrix product(blockSize_, blockSize_);
    combine(1, correction, r, 0, product);
    r = std::move(product);
    double shortest = 1;
    for (int j = 0; j < blockSize_; ++j) shortest = std::min(shortest, correction(j, j));
    if (shortest > 0.7) return r;
  }
  throw std::runtime_error("Lanczos has run out of new directions.");
}

std::vector<RitzPair> Lanczos::ritzPairs() const {
  const int size = order();
  const Matrix projected(size, size);
  for (int first = 0; first < size; first += blockSize_) {
    const View on = diagonal_[first / blockSize_];
    const View below = belowDiagonal_[first / blockSize_];
    for (int j = 0; j < blockSize_; ++j) {
      for (int i = 0; i < blockSize_; ++i) {
        projected(first + i, first + j) = (on(i, j) + on(j, i)) / 2;
        if (first + blockSize_ < size) projected(first + blockSize_ + i, first + j) = below(i, j);
      }
    }
  }
  const std::vector<double> inverses = diagonalise(projected);

  // The residual lies in the newest block. Adding it to the vector is a step of inverse iteration at no cost.
  std::vector<RitzPair> pairs;
  for (int k = 0; k < size; ++k) {
    std::vector<double> coordinates(&projected(0, k), &projected(size, k));
    double squares = 0;
    for (int i = 0; i < blockSize_; ++i) {
      double sum = 0;
      for (int j = i; j < blockSize_; ++j) sum += belowDiagonal_.back()(i, j) * projected(size - blockSize_ + j, k);
      coordinates.push_back(sum / inverses[k]);
      squares += coordinates.back() * coordinates.back();
    }
    pairs.push_back({factor_.shift() + 1 / inverses[k], std::sqrt(squares), std::move(coordinates)});
  }
  std::sort(pairs.begin(), pairs.end(), [](const RitzPair& a, const RitzPair& b) { return a.value < b.value; });
  return pairs;
}

void Lanczos::formVectors(const RitzPair* pairs, View x) const {
  const Matrix coordinates(order() + blockSize_, x.columns);
  for (int j = 0; j < x.columns; ++j) std::copy_n(pairs[j].coordinates.begin(), coordinates.rows, &coordinates(0, j));
  combine(1, basis_.part(0, coordinates.rows), coordinates, 0, x);
}

}  // namespace Peer
