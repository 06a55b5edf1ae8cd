#include "pencil/NullSpace.hpp"

#include <algorithm>
#include <cmath>

#include "support/Lapack.hpp"
#include "support/Numbers.hpp"
#include "support/Random.hpp"

namespace RFDDES {
namespace {

constexpr int samples = 16;

/// Looks for null vectors of K = A + sigma M, in the units where its rows have size 1.
class Sampler {
 public:
  Sampler(const SplitPencil& pencil, double entryError)
      : pencil_(pencil),
        sigma_(1.37 * pencil.scales.typicalRatio),
        // Rounding leaves |K z| <= entryError |K| |z|. The solves here, and a code that exports sums, add to that.
        tolerance_(4 * entryError),
        weights_(pencil.decomposition.rowScales.weights(1, sigma_)) {
    for (const double weight : weights_) inverseWeights_.push_back(1 / weight);
  }

  /// An orthonormal basis of the null space or, if it has all `samples` columns, of a random part.
  [[nodiscard]] Dense nullVectors() const {
    const Dense y = nearlyNull();
    if (y.columns == 0) return clone(y);
    const Dense image = times({1, sigma_}, y);
    const Dense turned = product(y, symmetricEigenpairs(globalInnerProducts(comm(), image, image), comm()).vectors);
    const Dense magnitudes = clone(turned);
    std::transform(magnitudes.data, magnitudes.row(y.rows), magnitudes.data, [](double x) { return std::abs(x); });

    const Dense residual = times({1, sigma_}, turned);
    const Dense scale = times({1, sigma_, true}, magnitudes);
    const std::vector<double> residuals = dots(residual, residual);
    const std::vector<double> scales = dots(scale, scale);
    const std::vector<double> masses = dots(turned, times({0, sigma_}, turned));
    const std::vector<double> massScales = dots(magnitudes, times({0, sigma_, true}, magnitudes));
    std::vector<int> null;
    for (int j = 0; j < y.columns; ++j) {
      // The residual shakes the masses nearby with an energy of about its square. A light body on a stiff link has a
      // small residual too, but more energy than that.
      const bool massless = std::abs(masses[j]) <= std::pow(tolerance_, 1.5) + tolerance_ * massScales[j];
      if (massless && residuals[j] <= square(tolerance_) * scales[j]) null.push_back(j);
    }
    return selectColumns(turned, null);
  }

  [[nodiscard]] double sigma() const { return sigma_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }

 private:
  [[nodiscard]] const Comm& comm() const { return pencil_.comm; }

  [[nodiscard]] Dense times(const Mix& mix, const View& y) const {
    const Dense x = clone(y);
    scaleRows(x, inverseWeights_);
    Dense image = pencil_.times(mix, x);
    scaleRows(image, inverseWeights_);
    return image;
  }

  [[nodiscard]] std::vector<double> dots(const View& a, const View& b) const {
    std::vector<double> result = columnDots(a, b);
    comm().sum(result);
    return result;
  }

  /// The step y -= (K + eta)^-1 K y keeps a null vector, and shrinks an eigenvector of K by eta over its eigenvalue.
  [[nodiscard]] Dense nearlyNull() const {
    std::vector<double> diagonal = weights_;
    for (double& entry : diagonal) entry = 2 * tolerance_ * square(entry);
    const SplitFactor<double> factor(pencil_.decomposition, pencil_.shared, {1, sigma_, diagonal.data()});
    if (!factor.regular()) throw UnstableDecomposition();
    const auto step = [&](const View& y) {
      const Dense correction = times({1, sigma_}, y);
      scaleRows(correction, weights_);
      factor.solve(correction);
      scaleRows(correction, weights_);
      add(-1, correction, y);
    };
    // The part of a random column along a null vector is about 1/2, and stays.
    constexpr double vanished = 0.01;
    constexpr int steps = 8;
    Dense y = Random(0, comm().rank()).block(pencil_.rows(), samples);
    for (int k = 0; k < steps; ++k) {
      step(y);
      const std::vector<double> lengths = dots(y, y);
      if (*std::max_element(lengths.begin(), lengths.end()) < square(vanished)) return {y.rows, 0};
    }
    // Orthonormalising magnifies the rounding errors, which another step removes.
    const Metric euclidean{comm(), [](const View& x, const View& image) { copy(x, image); }};
    y = orthonormalise(euclidean, {}, std::move(y), vanished).vectors;
    if (y.columns > 0) step(y);
    return orthonormalise(euclidean, {}, std::move(y), vanished).vectors;
  }

  const SplitPencil& pencil_;
  double sigma_;
  double tolerance_;
  std::vector<double> weights_;
  std::vector<double> inverseWeights_;
};

std::vector<double> squaredRowLengths(const View& basis) {
  const Dense rows = transposed(basis);
  return columnDots(rows, rows);
}

/// One row for each column of a basis, by QR with pivoting. It overwrites the basis.
std::vector<int> pivotRows(const Comm& comm, const View& basis) {
  std::vector<int> rows;
  for (int k = 0; k < basis.columns; ++k) {
    const std::vector<double> lengths = squaredRowLengths(basis);
    const auto own = std::max_element(lengths.begin(), lengths.end());
    const double longest = comm.max(own != lengths.end() ? *own : 0);
    const auto owner = static_cast<int>(comm.min(own != lengths.end() && *own == longest ? comm.rank() : comm.size()));
    const Dense pivot(1, basis.columns);
    if (owner == comm.rank()) copy(basis.rowRange(rows.emplace_back(own - lengths.begin()), 1), pivot);
    comm.broadcastBytes(pivot.data, sizeof(double) * pivot.columns, owner);
    multiply(-1 / longest, product(basis, transposed(pivot)), Op::plain, pivot, Op::plain, 1, basis);
  }
  return rows;
}

}  // namespace

std::vector<int> rowsToHold(const RowPencil& input, const SplitPencil& pencil) {
  const Sampler sampler(pencil, input.entryError);
  const Dense found = sampler.nullVectors();
  if (found.columns == 0) return {};
  const Dense basis(input.rows(), found.columns);
  pencil.decomposition.toInput.fetch(found, basis);
  return pivotRows(input.comm, basis);
}

}  // namespace RFDDES
