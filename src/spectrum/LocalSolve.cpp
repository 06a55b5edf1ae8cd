#include "spectrum/LocalSolve.hpp"

#include "counting/Counting.hpp"
#include "spectrum/Slice.hpp"

namespace RFDDES {
namespace {

Sparse leadingBlock(const Sparse& matrix, int size) {
  Sparse block;
  for (int i = 0; i < size; ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      if (matrix.index[k] < size) block.push(matrix.index[k], matrix.value[k]);
    }
    block.endRow();
  }
  return block;
}

}  // namespace

Dense localEigenvectors(const Subdomain& subdomain, const Scales& whole, double value, int count,
                        const Settings& outer) {
  const int size = subdomain.interior;
  SparsePair block{leadingBlock(subdomain.matrices.stiffness, size), leadingBlock(subdomain.matrices.mass, size)};
  if (count == 0 || block.mass.entries() == 0) return {size, 0};

  Settings settings;
  settings.tolerance = outer.tolerance;
  settings.seed = outer.seed;
  settings.method = Method::shiftInvert;
  Monitor silent;
  Problem problem;
  RowPencil input(Comm(), std::move(block), std::vector<long long>(size, 0));
  input.scales.entryError = whole.entryError;
  input.scales.typicalRatio = whole.typicalRatio / input.valueUnit;
  problem.load(std::move(input), settings, silent);
  const Scales& scales = problem.input().scales;
  const double centre = value / problem.input().valueUnit;
  const Subinterval subinterval = problem.withPivotingIfNeeded(
      silent, [&] { return encloseNearest(problem.pencil(), centre, count, scales.typicalRatio * count / size); });
  if (subinterval.count() == 0) return {size, 0};

  Slice slice = solveSlice(problem, {subinterval}, {settings.tolerance, {}}, settings, false, silent);
  slice.modes.keepNearest(centre, count);
  Dense vectors(size, slice.modes.size());
  slice.toInput->fetch(slice.modes.vectors.select(sequence(vectors.columns)), vectors);
  return vectors;
}

}  // namespace RFDDES
