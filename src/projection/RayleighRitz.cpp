#include "projection/RayleighRitz.hpp"

#include <algorithm>
#include <numeric>

#include "support/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

Dense projected(const Pencil& pencil, const Mix& mix, const std::vector<View>& blocks) {
  Dense result = zeros(columnCount(blocks), columnCount(blocks));
  std::vector<View> leading;
  for (const View& block : blocks) {
    const int first = columnCount(leading);
    leading.push_back(block);
    copy(innerProducts(leading, pencil.times(mix, block)), result.columnRange(first, block.columns));
  }
  pencil.comm.sum(result.data, static_cast<std::size_t>(result.rows) * result.columns);
  for (int i = 0; i < result.rows; ++i) {
    for (int j = 0; j < i; ++j) result(i, j) = result(j, i);
  }
  return result;
}

Modes rayleighRitz(const Pencil& pencil, Panels vectors, double shift) {
  constexpr double rankTolerance = 1e-12;
  DenseEigenpairs ritz = pencilEigenpairs(projected(pencil, Mix::shifted(shift), vectors.views()),
                                          projected(pencil, massOnly, vectors.views()), rankTolerance, pencil.comm);
  vectors.transform(ritz.vectors);
  for (double& value : ritz.values) value += shift;
  return {std::move(ritz.values), std::move(vectors)};
}

Modes corrected(const Pencil& pencil, const ShiftedFactor& factor, Modes modes, const Panels& accurate) {
  auto value = modes.values.begin();
  for (const Dense& block : modes.vectors.blocks()) {
    const Dense step = pencil.times(massOnly, block);
    scaleColumns(step, {value, value + block.columns});
    value += block.columns;
    add(-1, pencil.times(stiffnessOnly, block), step);
    factor.solve(step);
    add(1, step, block);
    projectOut(pencil.metric(), {accurate.views(), {}}, block);
  }
  const auto nearestZero = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const double shift = *std::min_element(modes.values.begin(), modes.values.end(), nearestZero);
  return rayleighRitz(pencil, std::move(modes.vectors), shift);
}

}  // namespace RFDDES
