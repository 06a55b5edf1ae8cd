#include "pencil/NullSpace.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "factor/NullPivots.hpp"
#include "kernels/Lapack.hpp"
#include "kernels/Random.hpp"
#include "pencil/Window.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int samples = 16;
/// A vector that is null for K = A + sigma M is so for A only to sigma over its ratio, which may be this much.
constexpr double mostOutweighed = 3;

struct Sample {
  Dense null;  ///< Orthonormal. If it has all `samples` columns, it is a random part of the null space.
  /// The ratios of vectors that are nearly null for K, perhaps because A or M is negligible on their rows.
  std::vector<double> otherRatios;
  double residual = 0;  ///< The largest relative one of the null vectors.
};

/// Looks for null vectors of K = A + sigma M, in the units where its rows have size 1.
class Sampler {
 public:
  /// The rows that are `leftOut` have 1 there.
  Sampler(const SplitPencil& pencil, double sigma, const Dense& leftOut)
      : pencil_(pencil),
        sigma_(sigma),
        // Rounding leaves |K z| <= entryError |K| |z|. The solves here, and a code that exports sums, add to that.
        tolerance_(4 * pencil.scales.entryError),
        weights_(pencil.weightsAt(sigma_)) {
    for (int i = 0; i < pencil.rows(); ++i) inverseWeights_.push_back((1 - leftOut(i, 0)) / weights_[i]);
  }

  [[nodiscard]] Sample draw() const {
    const Dense basis = nearlyNull();
    if (basis.columns == 0) return {clone(basis), {}};
    const Dense y = sorted(basis);
    const std::vector<double> residuals = relativeResiduals({1, sigma_}, y);

    // Each matrix must agree on its own scale, on the rows where the vector is more than the noise of its residual.
    const Dense core = clone(y);
    const double noise = std::pow(tolerance_, 0.75);
    std::replace_if(
        core.data, core.row(y.rows), [&](double entry) { return std::abs(entry) < noise; }, 0.0);
    const std::vector<double> stiffness = relativeResiduals(stiffnessOnly, core);
    const std::vector<double> masses = dots(core, times(massOnly, core));
    scaleRows(core, inverseWeights_);
    const RowScales& rows = pencil_.decomposition.rowScales;
    const std::vector<double> stiffnessSizes = dots(core, core, rows.stiffness.data());
    const std::vector<double> massSizes = dots(core, core, rows.mass.data());

    Sample sample;
    std::vector<int> null;
    for (int j = 0; j < y.columns; ++j) {
      const bool massless = std::abs(masses[j]) <= 2 * tolerance_ * massSizes[j];
      const double ratio = std::clamp(massSizes[j] > 0 ? stiffnessSizes[j] / massSizes[j] : infinity,
                                      pencil_.scales.smallestRatio, pencil_.scales.largestRatio);
      // Rows without a stiffness of their own may still hold the rounding errors of a constraint.
      const bool noStiffness =
          stiffnessSizes[j] == 0 || (sigma_ <= mostOutweighed * ratio && stiffness[j] <= std::sqrt(tolerance_));
      if (residuals[j] <= tolerance_ && noStiffness && massless) {
        null.push_back(j);
        sample.residual = std::max(sample.residual, residuals[j]);
      } else {
        sample.otherRatios.push_back(ratio);
      }
    }
    sample.null = selectColumns(y, null);
    return sample;
  }

  [[nodiscard]] double sigma() const { return sigma_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

 private:
  [[nodiscard]] const Comm& comm() const { return pencil_.comm; }

  [[nodiscard]] Dense times(const Mix& mix, const View& y) const {
    const Dense x = clone(y);
    scaleRows(x, inverseWeights_);
    Dense image = pencil_.times(mix, x);
    scaleRows(image, inverseWeights_);
    return image;
  }

  [[nodiscard]] std::vector<double> dots(const View& a, const View& b, const double* rowWeights = nullptr) const {
    std::vector<double> result = columnDots(a, b, rowWeights);
    comm().sum(result);
    return result;
  }

  /// |mix y| over ||mix| |y||, for each column.
  [[nodiscard]] std::vector<double> relativeResiduals(Mix mix, const View& y) const {
    const Dense residual = times(mix, y);
    const Dense magnitudes = clone(y);
    std::transform(magnitudes.data, magnitudes.row(y.rows), magnitudes.data, [](double x) { return std::abs(x); });
    mix.absolute = true;
    const Dense scale = times(mix, magnitudes);
    std::vector<double> result = dots(residual, residual);
    const std::vector<double> scales = dots(scale, scale);
    for (int j = 0; j < y.columns; ++j) result[j] = scales[j] > 0 ? std::sqrt(result[j] / scales[j]) : 0;
    return result;
  }

  /// Turns a basis so that each column is of one kind: null for K or not and, if it is, with its weight on rows of one
  /// ratio. A false null vector would pass for a true one that it was mixed with.
  [[nodiscard]] Dense sorted(const View& basis) const {
    const auto principalAxes = [&](const View& y, const View& image) {
      return product(y, symmetricEigenpairs(globalInnerProducts(comm(), image, image), comm()).vectors);
    };
    Dense y = principalAxes(basis, times({1, sigma_}, basis));
    const std::vector<double> residuals = relativeResiduals({1, sigma_}, y);
    const auto lastNull = std::find_if(residuals.rbegin(), residuals.rend(), [&](double r) { return r <= tolerance_; });
    const View null = y.columnRange(0, static_cast<int>(residuals.rend() - lastNull));
    if (null.columns < 2) return y;
    std::vector<double> massShares = pencil_.decomposition.rowScales.mass;
    for (int i = 0; i < y.rows; ++i) massShares[i] = std::sqrt(sigma_ * massShares[i]) * inverseWeights_[i];
    const Dense weighted = clone(null);
    scaleRows(weighted, massShares);
    copy(principalAxes(null, weighted), null);
    return y;
  }

  /// The step y -= (K + eta)^-1 K y keeps a null vector, and shrinks an eigenvector of K by eta over its eigenvalue.
  [[nodiscard]] Dense nearlyNull() const {
    const std::vector<double> kept = mapped(inverseWeights_, [](double inverse) { return inverse > 0 ? 1.0 : 0.0; });
    const std::vector<double> diagonal = mapped(sequence(pencil_.rows()), [&](int i) {
      return (kept[i] > 0 ? 2 * tolerance_ : 1 / square(epsilon)) * square(weights_[i]);
    });
    const SplitFactor<double> factor(pencil_.decomposition, {1, sigma_, diagonal.data(), weights_});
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
    scaleRows(y, kept);
    for (int k = 0; k < steps; ++k) {
      step(y);
      const std::vector<double> lengths = dots(y, y);
      if (*std::max_element(lengths.begin(), lengths.end()) < square(vanished)) return {y.rows, 0};
    }
    // Orthonormalising magnifies the rounding errors, which another step removes.
    y = orthonormalise(euclidean(comm()), {}, std::move(y), vanished).vectors;
    if (y.columns > 0) step(y);
    return orthonormalise(euclidean(comm()), {}, std::move(y), vanished).vectors;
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

/// Collective. The rows of this rank where eliminating K with pivoting meets nothing above `threshold`.
std::vector<int> nullPivotRows(const RowPencil& input, double sigma, const std::vector<double>& weights,
                               double threshold) {
  std::vector<Entry> entries;
  for (const auto& [matrix, factor] : {std::pair{&input.matrices.stiffness, 1.0}, {&input.matrices.mass, sigma}}) {
    for (int i = 0; i < input.rows(); ++i) {
      for (Offset k = matrix->start[i]; k < matrix->start[i + 1]; ++k) {
        const int j = matrix->index[k];
        if (input.globalNumber(j) > input.globalNumber(i)) continue;
        entries.push_back(
            {input.globalNumber(i), input.globalNumber(j), factor * matrix->value[k] / weights[i] / weights[j]});
      }
    }
  }
  std::vector<std::vector<int>> owned(input.comm.size());
  for (const int row : nullPivots(input.comm, input.size(), entries, threshold)) {
    const int owner = ownerOf(input.offsets, row);
    owned[owner].push_back(row - input.offsets[owner]);
  }
  return input.comm.exchange(std::move(owned))[0];
}

/// Collective. Rows for the null vectors of a sample, or for all of them at once if it shows only some. `basis` has the
/// rows of the input, and is overwritten.
std::vector<int> rowsFor(const RowPencil& input, const SplitPencil& pencil, const Sampler& sampler, const View& basis) {
  const Comm& comm = input.comm;
  // With more null vectors than columns, rounding may still spoil one or two.
  if (basis.columns < samples - 2) return pivotRows(comm, basis);

  std::vector<double> weights = pencil.decomposition.toInput.extended(sampler.weights());
  weights = input.halo.extended(std::vector(weights.begin() + pencil.rows(), weights.end()));
  const std::vector<double> lengths = squaredRowLengths(basis);
  const double longest = comm.max(lengths.empty() ? 0 : *std::max_element(lengths.begin(), lengths.end()));
  // A pivot gathers the rounding of all rows of its vector, so the threshold rises until it finds more than the sample.
  // A small pivot on a row where the sample vanishes belongs to something soft, not null.
  constexpr double vanishing = 1e-6;
  constexpr double softest = 1e-3;
  for (const double multiple : {10.0, 1e3}) {
    std::vector<int> rows =
        nullPivotRows(input, sampler.sigma(), weights, std::min(softest, multiple * sampler.tolerance()));
    rows.erase(std::remove_if(rows.begin(), rows.end(), [&](int i) { return lengths[i] < vanishing * longest; }),
               rows.end());
    if (comm.total(length(rows)) >= basis.columns) return rows;
  }
  return pivotRows(comm, basis);
}

/// Collective.
NullRows rowsOfSample(const RowPencil& input, const SplitPencil& pencil, const Sampler& sampler, const Sample& sample) {
  const Dense basis(input.rows(), sample.null.columns);
  pencil.decomposition.toInput.fetch(sample.null, basis);
  const std::vector<double> lengths = squaredRowLengths(basis);
  NullRows found{rowsFor(input, pencil, sampler, basis), sample.residual};
  for (const int i : found.rows) found.spread = std::max(found.spread, 1 / std::sqrt(lengths[i]));
  found.spread = input.comm.max(found.spread);
  return found;
}

/// Collective.
NullRows rowsWithout(const Dense& leftOut, const RowPencil& input, const SplitPencil& pencil) {
  // K shows both matrices only on rows whose ratio is near sigma. The vectors say which other shifts are worth a try.
  constexpr double sameScale = 30;
  constexpr int mostShifts = 8;
  std::vector<double> ratios{pencil.scales.typicalRatio};
  std::optional<std::pair<Sampler, Sample>> best;
  for (int k = 0; k < std::min(length(ratios), mostShifts); ++k) {
    const Sampler sampler(pencil, unround * ratios[k], leftOut);
    Sample sample = sampler.draw();
    for (const double ratio : sample.otherRatios) {
      const auto serves = [&](double tried) {
        return ratio < sameScale * tried && unround * tried <= mostOutweighed * ratio;
      };
      if (std::none_of(ratios.begin(), ratios.end(), serves)) ratios.push_back(ratio);
    }
    const bool isClean = sample.null.columns > 0 && sample.otherRatios.empty();
    if (sample.null.columns > (best ? best->second.null.columns : 0)) best.emplace(sampler, std::move(sample));
    if (isClean) break;
  }
  return best ? rowsOfSample(input, pencil, best->first, best->second) : NullRows{};
}

}  // namespace

NullRows rowsToHold(const RowPencil& input, const SplitPencil& pencil) {
  // A constraint is M times a vector. If M is a stiffness, cancellation has magnified its rounding in there, so that a
  // null vector would seem to violate it.
  if (input.form.buckling && input.form.constraints > 0) {
    const Dense onInput = zeros(input.rows(), 1);
    fill(onInput.rowRange(input.unknowns(), input.multipliers), 1);
    const Dense constraints = zeros(pencil.rows(), 1);
    pencil.decomposition.toInput.addBack(onInput, constraints);
    NullRows found = rowsWithout(constraints, input, pencil);
    if (input.comm.any(!found.rows.empty())) return found;
  }
  return rowsWithout(zeros(pencil.rows(), 1), input, pencil);
}

}  // namespace RFDDES
