#include "kernels/Orthonormalise.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "kernels/Panels.hpp"
#include "kernels/Random.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Finds the columns that are more than noise, given their Gram matrix and how they contribute to the input.
template <class T>
std::vector<int> significantColumns(const View& gram, const View& factor, const std::vector<double>& diagonalNorms,
                                    double negligible, int parts) {
  const Dense contributions = transposed(factor);
  const std::vector<double> weights = columnDots(contributions, contributions);
  std::vector<int> kept;
  for (int j = 0; j < gram.rows; j += parts) {
    const bool inNullSpace = gram(j, j) <= 1000 * epsilonOf<T> * diagonalNorms[j];
    if (inNullSpace || !(std::sqrt(gram(j, j)) * std::sqrt(weights[j]) > negligible)) continue;
    for (int part = 0; part < parts; ++part) kept.push_back(j + part);
  }
  return kept;
}

/// Collective. An orthonormal basis of the range of a small matrix, but for its directions up to `negligible`.
Dense significantDirections(const View& matrix, double negligible, const Comm& comm, Field field) {
  Dense basis = leftSingularVectors(matrix, negligible, comm);
  if (field == Field::real) return basis;
  // These span a complex space, but do not come as z and i z. The eigenvectors of its projector do.
  const DenseEigenpairs projector = symmetricEigenpairs(outerProducts(basis), comm, field);
  const int count = countAbove(projector.values, 0.25);
  return clone(projector.vectors.columnRange(matrix.rows - count, count));
}

constexpr int overlapSamples = 8;

/// Collective, and the same on all ranks. For each block, about the longest part that a vector has along the others.
std::vector<double> overlapLengths(const Metric& metric, const std::vector<Block>& blocks,
                                   const std::vector<Block>& others) {
  const Dense mixtures(others[0].rows, overlapSamples);
  const Dense signs = Random(1, 0).signs(columnCount(others), overlapSamples);
  combine(metric.field, 1, others, fromReal(metric.field, signs), 0, mixtures);
  const Dense sums = transposed(magnitudes(metric.field, metric.products(blocks, metric.times(mixtures))));
  std::vector<double> squares = columnDots(sums, sums);
  double* next = squares.data();
  std::vector<double> lengths;
  for (const Block& block : blocks) {
    lengths.push_back(std::sqrt(largestMagnitude({next, 1, block.columns, block.columns}) / overlapSamples));
    next += block.columns;
  }
  metric.comm.broadcast(lengths, 0);
  return lengths;
}

}  // namespace

Metric euclidean(const Comm& comm) {
  return {comm, [](const View& x, const View& y) { copy(x, y); }};
}

void sumOverRanks(const Comm& comm, const Dense& block) {
  comm.sum(block.data, static_cast<std::size_t>(block.rows) * block.columns);
}

template <class T>
Dense projectOut(const MetricOf<T>& metric, const BasisOf<T>& basis, const ViewOf<T>& block) {
  if (basis.blocks.empty()) return {0, partsOf(metric.field) * block.columns};
  Dense coefficients = basis.weighted.empty() ? metric.products(basis.blocks, metric.times(block))
                                              : metric.products(basis.weighted, block);
  combine(metric.field, -1, basis.blocks, coefficients, 1, block);
  return coefficients;
}

std::vector<std::vector<int>> overlapping(const Metric& metric, const std::vector<Block>& earlier,
                                          const std::vector<Block>& later, double allowed) {
  std::vector<std::vector<int>> lists(later.size(), sequence(length(earlier)));
  if (allowed == 0 || std::min(columnCount(earlier), columnCount(later)) <= 4 * overlapSamples) return lists;
  const std::vector<double> ofEarlier = overlapLengths(metric, earlier, later);
  std::vector<int> always;
  std::vector<int> rest;
  for (int b = 0; b < length(earlier); ++b) (ofEarlier[b] <= allowed ? rest : always).push_back(b);
  if (rest.empty()) return lists;
  const std::vector<double> ofLater = overlapLengths(metric, later, picked(earlier, rest));
  for (int b = 0; b < length(later); ++b) {
    if (ofLater[b] <= allowed) lists[b] = always;
  }
  return lists;
}

template <class T>
OrthonormalisedOf<T> orthonormalise(const MetricOf<T>& metric, const BasisOf<T>& basis, DenseOf<T> block,
                                    double negligible) {
  constexpr int mostPasses = 6;
  OrthonormalisedOf<T> result;
  const int parts = partsOf(metric.field);
  result.projections = zeros(parts * columnCount(basis.blocks), parts * block.columns);
  result.factor = identity(parts * block.columns);
  bool unresolved = false;  // Whether some direction has been too short to measure.
  for (int pass = 1;; ++pass) {
    const Dense removed = projectOut(metric, basis, block);
    multiply(1, removed, Op::plain, result.factor, Op::plain, 1, result.projections);
    const DenseOf<T> weighted = metric.times(block);
    const Dense gram = metric.products({block}, weighted);
    std::vector<double> diagonalNorms =
        forEachPart(metric.field, globalDots(metric.comm, block, block, metric.diagonal));
    for (double& norm : diagonalNorms) norm /= metric.growth;
    const std::vector<double> removedNorms = columnDots(removed, removed);
    for (int j = 0; pass == 1 && j < gram.columns; ++j) {
      negligible = std::max(negligible, 10 * epsilonOf<T> * std::sqrt(std::abs(gram(j, j)) + removedNorms[j]));
    }

    const std::vector<int> kept = significantColumns<T>(gram, result.factor, diagonalNorms, negligible, parts);
    const int width = length(kept);
    std::vector<double> norms(width);
    std::vector<double> scaling(width);
    double cancellation = 1;
    result.nullSpaceGrowth = 0;
    for (int j = 0; j < width; ++j) {
      const double squared = gram(kept[j], kept[j]);
      norms[j] = std::sqrt(squared);
      scaling[j] = 1 / norms[j];
      cancellation = std::min(cancellation, squared / (squared + removedNorms[kept[j]]));
      result.nullSpaceGrowth = std::max(result.nullSpaceGrowth, diagonalNorms[kept[j]] / squared);
    }
    const Dense scaled = selectRows(selectColumns(gram, kept), kept);
    scaleRows(scaled, scaling);
    scaleColumns(scaled, scaling);
    const DenseEigenpairs pairs = symmetricEigenpairs(scaled, metric.comm, metric.field);

    // block = (block D^-1 U S^-1) (S U' D), whatever S; directions too short to measure show their length next pass.
    std::vector<double> lengths(width);
    std::vector<double> inverseLengths(width);
    for (int j = 0; j < width; ++j) {
      lengths[j] = std::sqrt(std::max(pairs.values[j], 100 * epsilonOf<T>));
      inverseLengths[j] = 1 / lengths[j];
    }
    const Dense keptFactor = selectRows(result.factor, kept);
    scaleRows(keptFactor, norms);
    result.factor = innerProducts(pairs.vectors, keptFactor);
    scaleRows(result.factor, lengths);
    scaleRows(pairs.vectors, scaling);
    scaleColumns(pairs.vectors, inverseLengths);
    Dense rotation = zeros(gram.columns, width);
    addToRows(pairs.vectors, kept, rotation);

    const bool last = width == 0 || cancellation * pairs.values[0] > benignLoss<T> || pass == mostPasses;
    if (last && unresolved && width > parts) {
      // Noise may have been mixed with a real direction, so that no single column was short enough to be dropped.
      const Dense significant = significantDirections(result.factor, negligible, metric.comm, metric.field);
      if (significant.columns < width) {
        rotation = product(rotation, significant);
        result.factor = innerProducts(significant, result.factor);
      }
    }
    block = metric.combination(block, rotation);
    unresolved = unresolved || (!last && pairs.values[0] < 100 * epsilonOf<T>);

    if (last) {
      // A pass multiplies the basis's own errors by what it removes. Block after block, that must not compound.
      const Dense inherited = product(removed, rotation);
      const std::vector<double> growth = columnDots(inherited, inherited);
      const bool again = std::any_of(growth.begin(), growth.end(), [](double squared) { return squared > 0.25; });
      if (again)
        multiply(1, projectOut(metric, basis, block), Op::plain, result.factor, Op::plain, 1, result.projections);
      result.weighted = again || basis.weighted.empty() ? metric.times(block) : metric.combination(weighted, rotation);
      result.vectors = std::move(block);
      return result;
    }
  }
}

template Dense projectOut(const MetricOf<float>&, const BasisOf<float>&, const ViewOf<float>&);
template Dense projectOut(const Metric&, const Basis&, const View&);
template OrthonormalisedOf<float> orthonormalise(const MetricOf<float>&, const BasisOf<float>&, DenseOf<float>, double);
template Orthonormalised orthonormalise(const Metric&, const Basis&, Dense, double);

}  // namespace RFDDES
