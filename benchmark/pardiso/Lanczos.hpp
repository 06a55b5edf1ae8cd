// Block Lanczos on (A - shift M)^-1 M in the inner product of M, with full reorthogonalisation.
#pragma once

#include <random>
#include <vector>

#include "Dense.hpp"
#include "Pencil.hpp"
#include "ShiftedFactor.hpp"

namespace Peer {

struct RitzPair {
  /// As an eigenvalue of the pencil.
  double value;
  /// The residual of the shifted and inverted problem, relative to its eigenvalue.
  double residual;
  /// The vector in terms of the basis.
  std::vector<double> coordinates;
};

class Lanczos {
 public:
  /// A run holds at most `capacity` vectors.
  Lanczos(const Pencil& pencil, ShiftedFactor& factor, int blockSize, int capacity);

  /// Begins a run at the factor's present shift.
  void start();

  /// Adds a block to the basis.
  void step();

  [[nodiscard]] int order() const { return blockSize_ * static_cast<int>(diagonal_.size()); }
  [[nodiscard]] bool isFull() const { return order() + 2 * blockSize_ > basis_.columns; }

  /// In ascending order.
  [[nodiscard]] std::vector<RitzPair> ritzPairs() const;

  /// Forms the vectors of as many pairs as X has columns.
  void formVectors(const RitzPair* pairs, View x) const;

 private:
  [[nodiscard]] View block(int first) const { return basis_.part(first, blockSize_); }
  [[nodiscard]] View weighted(View x) const { return pencil_.hasMass() ? View(massTimesBlock_) : x; }
  Matrix normalise(View x);
  Matrix orthonormalise(int first);

  const Pencil& pencil_;
  ShiftedFactor& factor_;
  int blockSize_;
  Matrix basis_;
  /// M times the newest block, unless M is the identity.
  Matrix massTimesBlock_;
  /// The blocks of the projected matrix. The last one below the diagonal couples it to the newest block.
  std::vector<Matrix> diagonal_;
  std::vector<Matrix> belowDiagonal_;
  std::mt19937_64 generator_;
};

}  // namespace Peer
