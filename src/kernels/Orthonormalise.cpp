#include "kernels/Orthonormalise.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "kernels/Panels.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Finds the columns that are more than noise, given their Gram matrix and how they contribute to the input.
std::vector<int> significantColumns(const View& gram, const View& factor, const std::vector<double>& diagonalNorms,
                                    double negligible) {
  const Dense contributions = transposed(factor);
  const std::vector<double> weights = columnDots(contributions, contributions);
  std::vector<int> kept;
  for (int j = 0; j < gram.rows; ++j) {
    const bool inNullSpace = gram(j, j) <= 1000 * epsilon * diagonalNorms[j];
    if (!inNullSpace && std::sqrt(gram(j, j)) * std::sqrt(weights[j]) > negligible) kept.push_back(j);
  }
  return kept;
}

}  // namespace

Metric euclidean(const Comm& comm) {
  return {comm, [](const View& x, const View& y) { copy(x, y); }};
}

void sumOverRanks(const Comm& comm, const Dense& block) {
  comm.sum(block.data, static_cast<std::size_t>(block.rows) * block.columns);
}

std::vector<double> globalDots(const Comm& comm, const View& x, const View& y, const double* weights) {
  std::vector<double> result = columnDots(x, y, weights);
  comm.sum(result);
  return result;
}

Dense globalInnerProducts(const Comm& comm, const View& a, const View& b) {
  Dense result = innerProducts(a, b);
  sumOverRanks(comm, result);
  return result;
}

Dense globalInnerProducts(const Comm& comm, const std::vector<Block>& blocks, const View& b) {
  Dense result = innerProducts(blocks, b);
  sumOverRanks(comm, result);
  return result;
}

Dense projectOut(const Metric& metric, const Basis& basis, const View& block) {
  if (basis.blocks.empty()) return {0, block.columns};
  Dense coefficients = basis.weighted.empty() ? globalInnerProducts(metric.comm, basis.blocks, metric.times(block))
                                              : globalInnerProducts(metric.comm, basis.weighted, block);
  addCombination(-1, basis.blocks, coefficients, block);
  return coefficients;
}

Orthonormalised orthonormalise(const Metric& metric, const Basis& basis, Dense block, double negligible) {
  constexpr int mostPasses = 6;
  constexpr double benignLoss = 1e-3;  // A pass that shrinks no squared length further leaves errors of 1e3 epsilon.
  Orthonormalised result;
  result.projections = zeros(columnCount(basis.blocks), block.columns);
  result.factor = identity(block.columns);
  bool unresolved = false;  // Whether some direction has been too short to measure.
  for (int pass = 1;; ++pass) {
    const Dense removed = projectOut(metric, basis, block);
    multiply(1, removed, Op::plain, result.factor, Op::plain, 1, result.projections);
    const Dense weighted = metric.times(block);
    const Dense gram = globalInnerProducts(metric.comm, block, weighted);
    std::vector<double> diagonalNorms = globalDots(metric.comm, block, block, metric.diagonal);
    for (double& norm : diagonalNorms) norm /= metric.growth;
    const std::vector<double> removedNorms = columnDots(removed, removed);
    for (int j = 0; pass == 1 && j < block.columns; ++j) {
      negligible = std::max(negligible, 10 * epsilon * std::sqrt(std::abs(gram(j, j)) + removedNorms[j]));
    }

    const std::vector<int> kept = significantColumns(gram, result.factor, diagonalNorms, negligible);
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
    const DenseEigenpairs pairs = symmetricEigenpairs(scaled, metric.comm);

    // block = (block D^-1 U S^-1) (S U' D), whatever S; directions too short to measure show their length next pass.
    std::vector<double> lengths(width);
    std::vector<double> inverseLengths(width);
    for (int j = 0; j < width; ++j) {
      lengths[j] = std::sqrt(std::max(pairs.values[j], 100 * epsilon));
      inverseLengths[j] = 1 / lengths[j];
    }
    const Dense keptFactor = selectRows(result.factor, kept);
    scaleRows(keptFactor, norms);
    result.factor = innerProducts(pairs.vectors, keptFactor);
    scaleRows(result.factor, lengths);
    scaleRows(pairs.vectors, scaling);
    scaleColumns(pairs.vectors, inverseLengths);
    Dense rotation = zeros(block.columns, width);
    addToRows(pairs.vectors, kept, rotation);

    const bool last = width == 0 || cancellation * pairs.values[0] > benignLoss || pass == mostPasses;
    if (last && unresolved && width > 1) {
      // Noise may have been mixed with a real direction, so that no single column was short enough to be dropped.
      const Dense significant = leftSingularVectors(result.factor, negligible, metric.comm);
      if (significant.columns < width) {
        rotation = product(rotation, significant);
        result.factor = innerProducts(significant, result.factor);
      }
    }
    block = product(block, rotation);
    unresolved = unresolved || (!last && pairs.values[0] < 100 * epsilon);

    if (last) {
      // A pass multiplies the basis's own errors by what it removes. Block after block, that must not compound.
      const Dense inherited = product(removed, rotation);
      const std::vector<double> growth = columnDots(inherited, inherited);
      const bool again = std::any_of(growth.begin(), growth.end(), [](double squared) { return squared > 0.25; });
      if (again)
        multiply(1, projectOut(metric, basis, block), Op::plain, result.factor, Op::plain, 1, result.projections);
      result.weighted = again || basis.weighted.empty() ? metric.times(block) : product(weighted, rotation);
      result.vectors = std::move(block);
      return result;
    }
  }
}

}  // namespace RFDDES
