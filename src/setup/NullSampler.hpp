// Finds random vectors that are null for both A and M, by inverse iteration. Every call is collective.
#pragma once

#include <memory>
#include <vector>

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

constexpr int nullSamples = 16;
/// A vector that is null for K = A + sigma M is so for A only to sigma over its ratio, which may be this much.
constexpr double mostOutweighed = 3;

struct NullSample {
  Dense null;  ///< Orthonormal. If it has all `nullSamples` columns, it is a random part of the null space.
  /// The ratios of vectors that are nearly null for K, perhaps because A or M is negligible on their rows.
  std::vector<double> otherRatios;
  double residual = 0;  ///< The largest relative one of the null vectors.
};

/// Looks for null vectors of K = A + sigma M, in the units where its rows have size 1.
class NullSampler {
 public:
  /// The rows that are `leftOut` have 1 there.
  NullSampler(const SplitPencil& pencil, double sigma, const Dense& leftOut);

  [[nodiscard]] NullSample draw() const;

  /// The forces that it takes to move the `fixed` rows at random, while the others follow. They vanish if each of those
  /// rows has a null vector of its own.
  [[nodiscard]] Dense reactions(const Dense& fixed) const;

  [[nodiscard]] double sigma() const { return sigma_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

 private:
  [[nodiscard]] const Comm& comm() const { return pencil_.comm; }

  [[nodiscard]] Dense times(const Mix& mix, const View& y) const;
  /// |mix| |y|
  [[nodiscard]] Dense magnitudes(const Mix& mix, const View& y) const;

  /// |mix y| over ||mix| |y||, for each column.
  [[nodiscard]] std::vector<double> relativeResiduals(const Mix& mix, const View& y) const;
  /// The same row by row, and averaged by the weight of y on each, so that no row can outweigh another by its scale.
  /// Only rows with a size count.
  [[nodiscard]] std::vector<double> rowResiduals(const Mix& mix, const View& y, const std::vector<double>& sizes) const;

  /// Turns a basis so that each column is of one kind: null for K or not and, if it is, with its weight on rows of one
  /// ratio. A false null vector would pass for a true one that it was mixed with.
  [[nodiscard]] Dense sorted(const View& basis) const;

  /// K + eta, with the rows that are `fixed` or left out held at zero.
  [[nodiscard]] std::unique_ptr<SplitFactor<double>> regularised(const View& fixed) const;

  /// y -= (K + eta)^-1 K y keeps a null vector, and shrinks an eigenvector of K by eta over its eigenvalue.
  void relax(const SplitFactor<double>& factor, const View& y) const;

  [[nodiscard]] Dense nearlyNull() const;

  const SplitPencil& pencil_;
  double sigma_;
  double tolerance_;
  std::vector<double> weights_;
  std::vector<double> inverseWeights_;
};

}  // namespace RFDDES
