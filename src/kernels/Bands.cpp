#include "kernels/Bands.hpp"

#include <algorithm>
#include <vector>

namespace RFDDES {
namespace {

/// Some rows of a panel of columns. It is placed by the numbers of the vectors.
struct Band {
  int firstRow;
  int firstColumn;
  Dense entries;
};

/// Takes the entries above a threshold out of a matrix, with the others between them.
std::vector<Band> takeBands(const View& matrix, double threshold, int parts) {
  std::vector<Band> bands;
  for (int left = 0; left < matrix.columns; left += parts * panelWidth) {
    const View columns = matrix.columnRange(left, std::min(parts * panelWidth, matrix.columns - left));
    const auto isSmall = [&](int i) { return largestMagnitude(columns.rowRange(i, parts)) <= threshold; };
    int first = 0;
    int end = matrix.rows;
    while (first < end && isSmall(first)) first += parts;
    while (first < end && isSmall(end - parts)) end -= parts;
    bands.push_back({first / parts, left / parts, clone(columns.rowRange(first, end - first))});
    fill(columns.rowRange(first, end - first), 0);
  }
  return bands;
}

template <class T>
void combineBands(Field field, const ViewOf<T>& before, const std::vector<Band>& bands, const ViewOf<T>& after) {
  for (const Band& band : bands) {
    combine<T>(field, 1, {before.columnRange(band.firstRow, band.entries.rows / partsOf(field))}, band.entries, 0,
               after.columnRange(band.firstColumn, band.entries.columns / partsOf(field)));
  }
}

}  // namespace

template <class T>
void transform(Field field, PanelsOf<T>& vectors, const View& coefficients, const Significance& significance) {
  const int parts = partsOf(field);
  const bool isMixed = significance.slight > significance.negligible;
  const Dense rest = clone(coefficients);
  const std::vector<Band> large = takeBands(rest, std::max(significance.slight, significance.negligible), parts);
  const std::vector<Band> slight = isMixed ? takeBands(rest, significance.negligible, parts) : std::vector<Band>();
  vectors.transform(rest.columns / parts, [&](const ViewOf<T>& before, const ViewOf<T>& after) {
    combineBands(field, before, large, after);
    if (!isMixed) return;
    const DenseOf<float> change(after.rows, after.columns);
    combineBands<float>(field, as<float>(before), slight, change);
    add(1, change, after);
  });
}

template void transform(Field, PanelsOf<float>&, const View&, const Significance&);
template void transform(Field, Panels&, const View&, const Significance&);

}  // namespace RFDDES
