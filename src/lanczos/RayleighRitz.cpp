#include "lanczos/RayleighRitz.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/Bands.hpp"
#include "kernels/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// LAPACK rounds every value by epsilon times the largest, and mixes the vectors of close small ones accordingly. This
/// solves again among those that are three decades smaller, and so on.
void resolveSmallValues(const View& stiffness, const Pencil& pencil, DenseEigenpairs& ritz) {
  constexpr double fraction = 1e-3;
  auto first = ritz.values.begin();
  auto last = ritz.values.end();
  while (last - first > partsOf(pencil.field)) {
    const double limit = fraction * std::max(-*first, last[-1]);
    first = std::upper_bound(first, last, -limit);
    last = std::lower_bound(first, last, limit);
    const View basis = ritz.vectors.columnRange(first - ritz.values.begin(), last - first);
    if (basis.columns < 2) return;
    const DenseEigenpairs small =
        symmetricEigenpairs(innerProducts(basis, product(stiffness, basis)), pencil.comm, pencil.field);
    copy(product(basis, small.vectors), basis);
    std::copy(small.values.begin(), small.values.end(), first);
  }
}

}  // namespace

Dense projected(const Pencil& pencil, const Mix& mix, const std::vector<Block>& blocks) {
  const int parts = partsOf(pencil.field);
  Dense result = zeros(parts * columnCount(blocks), parts * columnCount(blocks));
  std::vector<Block> leading;
  for (const Block& block : blocks) {
    const int first = columnCount(leading);
    leading.push_back(block);
    copy(innerProducts(pencil.field, leading, pencil.times(mix, block.read())),
         result.columnRange(parts * first, parts * block.columns));
  }
  sumOverRanks(pencil.comm, result);
  mirrorUpper(result);
  return result;
}

Modes rayleighRitz(const Pencil& pencil, Panels vectors, double shift) {
  constexpr double rankTolerance = 1e-12;
  const Dense stiffness = projected(pencil, Mix::shifted(shift), vectors.blocks());
  DenseEigenpairs ritz = pencilEigenpairs(stiffness, projected(pencil, massOnly, vectors.blocks()), rankTolerance,
                                          pencil.comm, pencil.field);
  resolveSmallValues(stiffness, pencil, ritz);
  transform(pencil.field, vectors, ritz.vectors, {});
  for (double& value : ritz.values) value += shift;
  return {forEachNumber(pencil.field, ritz.values), std::move(vectors)};
}

Modes corrected(const Pencil& pencil, const ShiftedFactor& factor, Modes modes, const Panels& accurate) {
  auto value = modes.values.begin();
  for (const Block& stored : modes.vectors.blocks()) {
    const Pinned block = stored.write();
    const Dense step = pencil.times(massOnly, block);
    scaleColumns(step, {value, value + block.columns});
    value += block.columns;
    add(-1, pencil.times(stiffnessOnly, block), step);
    factor.solve(step);
    add(1, step, block);
    projectOut(pencil.metric(), {accurate.blocks(), {}}, block);
  }
  const auto nearestZero = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const double shift = *std::min_element(modes.values.begin(), modes.values.end(), nearestZero);
  return rayleighRitz(pencil, std::move(modes.vectors), shift);
}

}  // namespace RFDDES
