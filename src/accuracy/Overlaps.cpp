#include "accuracy/Overlaps.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Random.hpp"
#include "lanczos/RayleighRitz.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int samples = 8;
/// The root mean square of so many samples falls short of a length by this factor once in ten million times.
constexpr double samplingMargin = 10;

/// Collective. Replaces the estimates of the blocks that have one above `enough` by the entries themselves. An entry is
/// no larger than the estimate for its row or for its column.
void computeSuspects(const Pencil& pencil, const Panels& vectors, double enough, std::vector<double>& errors) {
  std::vector<Block> suspects;
  std::vector<int> columns;
  double cleared = 0;
  int first = 0;
  for (const Block& block : vectors.blocks()) {
    const double worst = *std::max_element(&errors[first], &errors[first] + block.columns);
    if (worst <= enough) cleared = std::max(cleared, worst);
    if (worst > enough) suspects.push_back(block);
    for (int j = 0; worst > enough && j < block.columns; ++j) columns.push_back(first + j);
    first += block.columns;
  }
  const Dense deviation = projected(pencil, massOnly, suspects);
  add(-1, identity(deviation.rows), deviation);
  const Dense gram = magnitudes(pencil.field, deviation);
  for (int k = 0; k < gram.rows; ++k) errors[columns[k]] = std::max(cleared, largestMagnitude(gram.rowRange(k, 1)));
}

}  // namespace

Overlaps overlaps(const Pencil& pencil, const Modes& modes, int firstNew, double enough) {
  const Panels& vectors = modes.vectors;
  const int count = vectors.columns();
  const int old = columnCount({vectors.blocks().begin(), vectors.blocks().begin() + firstNew});
  // The combinations take all vectors and, if some are old, also the new ones alone.
  const int width = old > 0 ? 2 * samples : samples;
  const Dense signs = Random(0, 0).signs(count, width);
  const View newSigns = signs.columnRange(width - samples, samples);
  fill(newSigns.rowRange(0, old), 0);
  const Dense mixtures(vectors.rows(), width);
  const Field field = pencil.field;
  combine(field, 1, vectors.blocks(), fromReal(field, signs), 0, mixtures);
  const Dense images(vectors.rows(), width + samples);
  pencil.apply(massOnly, mixtures, images.columnRange(0, width));
  pencil.apply(stiffnessOnly, mixtures.columnRange(0, samples), images.columnRange(width, samples));
  const Dense products = pencil.metric().products(vectors.blocks(), images);

  Overlaps result{std::vector<double>(count), std::vector<double>(count)};
  const int parts = partsOf(field);
  for (int j = 0; j < count; ++j) {
    double squares = 0;
    for (int k = 0; k < parts * samples; ++k) {
      squares += square(products(parts * j, parts * width + k) - modes.values[j] * products(parts * j, k));
    }
    result.coupling[j] = samplingMargin * std::sqrt(squares / samples);
  }
  const View deviation = products.columnRange(parts * (width - samples), parts * samples);
  add(-1, fromReal(field, newSigns), deviation);
  const Dense sketch = magnitudes(field, deviation);
  // An overlap is mutual, so the old vectors speak for their overlaps with the new ones.
  const double withOld = largestMagnitude(sketch.rowRange(0, old));
  for (int j = 0; j < count; ++j) {
    result.orthogonality[j] = std::max(largestMagnitude(sketch.rowRange(j, 1)), j < old ? 0 : withOld);
  }
  computeSuspects(pencil, vectors, enough, result.orthogonality);
  return result;
}

}  // namespace RFDDES
