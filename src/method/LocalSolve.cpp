#include "method/LocalSolve.hpp"

#include "accuracy/Refinement.hpp"
#include "counting/Counting.hpp"
#include "lanczos/ModeSearch.hpp"
#include "setup/Problem.hpp"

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

Dense localEigenvectors(const Task& task, const Subdomain& subdomain, double value, int count) {
  const int size = subdomain.interior;
  SparsePair block{leadingBlock(subdomain.matrices.stiffness, size), leadingBlock(subdomain.matrices.mass, size)};
  if (count == 0 || block.mass.entries() == 0) return {size, 0};

  // A subdomain may be too small to show what is typical of the whole pencil, or how that was rounded.
  RowPencil input(Comm(), std::move(block), std::vector<long long>(size, 0));
  input.scales.entryError = task.pencil.scales.entryError;
  input.scales.typicalRatio = task.pencil.scales.typicalRatio / input.valueUnit;
  const double centre = value / input.valueUnit;
  Monitor silent;
  Problem problem;
  problem.load(std::move(input), {}, silent);
  return problem.withPivotingIfNeeded(silent, [&] {
    const SplitPencil& pencil = problem.pencil();
    const double typical = pencil.scales.typicalRatio;
    const Subinterval nearest = encloseNearest(problem.shifts(), centre, count, typical * count / size);
    const Accuracy accuracy{task.settings.tolerance, {nearest.lower.shift, nearest.upper.shift}};
    Random random(task.settings.seed, 0);
    Modes modes{{}, Panels(size)};
    searchModes(problem.shifts(), nearest, accuracy.searchGoal(pencil.scales, typical), {}, modes, random, silent);
    modes = refine(pencil, problem.shifts(), nearest, accuracy, std::move(modes), {}, random, silent).modes;
    modes.keepNearest(centre, count);
    Dense vectors(size, modes.size());
    pencil.decomposition.toInput.fetch(modes.vectors.select(sequence(modes.size())), vectors);
    return vectors;
  });
}

}  // namespace RFDDES
