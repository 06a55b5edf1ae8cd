#include "common/Reference.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

std::optional<Reference> trySygv(const View& left, const View& right) {
  const int size = left.rows;
  const Dense a = clone(left);
  const Dense b = clone(right);
  std::vector<double> values(size);
  std::vector<double> work(70 * size + 1);
  int info = 0;
  if (size > 0) {
    Teuchos::LAPACK<int, double>().SYGV(1, 'V', 'L', size, a.data, size, b.data, size, values.data(), work.data(),
                                        length(work), &info);
  }
  if (info != 0) return std::nullopt;
  return Reference{values, transposed(a)};
}

long double quadraticForm(const Entries& entries, const double* x) {
  long double sum = 0;
  for (const Entry& entry : entries) sum += static_cast<long double>(entry.value) * x[entry.row] * x[entry.column];
  return sum;
}

/// The Ritz values for the rows of `vectors`, which are close together, from a projection in extended precision.
std::vector<double> ritzValues(const Model& pencil, const View& vectors) {
  const long double centre = quadraticForm(pencil.stiffness, vectors.data) / quadraticForm(pencil.mass, vectors.data);
  const Dense residuals(vectors.rows, vectors.columns);
  for (int k = 0; k < vectors.rows; ++k) {
    std::vector<long double> residual(vectors.columns, 0);
    for (const Entry& e : pencil.stiffness) residual[e.row] += static_cast<long double>(e.value) * vectors(k, e.column);
    for (const Entry& e : pencil.mass) residual[e.row] -= centre * e.value * vectors(k, e.column);
    std::copy(residual.begin(), residual.end(), residuals.row(k));
  }
  const Dense x = transposed(vectors);
  std::vector<double> values = trySygv(product(residuals, x), product(vectors, times(pencil.mass, x))).value().values;
  for (double& value : values) value = static_cast<double>(value + centre);
  return values;
}

/// The pairs of M x = nu (A + shift M) x, unless that is not definite.
std::optional<Reference> tryInverted(const Model& pencil, double shift) {
  const Dense mass = denseOf(pencil.mass, pencil.size);
  const Dense shifted = denseOf(pencil.stiffness, pencil.size);
  add(shift, mass, shifted);
  return trySygv(mass, shifted);
}

double definiteShift(const Model& pencil) {
  double shift = 1;
  for (; !tryInverted(pencil, shift / 2); shift *= 4) {
    if (shift > 1e12) throw std::logic_error("No shift makes the model definite.");
  }
  return shift;
}

}  // namespace

Reference denseEigenpairs(const View& stiffness, const View& mass) {
  return trySygv(stiffness, mass).value();
}

Reference finiteEigenpairs(const Model& model) {
  const Model pencil = model.withMass();
  const Reference inverted = tryInverted(pencil, definiteShift(pencil)).value();

  const Dense rows = transposed(inverted.vectors);
  std::vector<std::pair<double, int>> finite;
  for (int j = 0; j < model.size; ++j) {
    if (inverted.values[j] <= 1e-11 * inverted.values.back()) continue;
    scale(rows.rowRange(j, 1), 1 / std::sqrt(inverted.values[j]));
    finite.emplace_back(quadraticForm(pencil.stiffness, rows.row(j)) / quadraticForm(pencil.mass, rows.row(j)), j);
  }
  std::sort(finite.begin(), finite.end());
  Reference result;
  std::vector<int> order;
  for (const auto& [value, j] : finite) {
    result.values.push_back(value);
    order.push_back(j);
  }
  result.vectors = transposed(selectRows(rows, order));
  return result;
}

std::vector<double> gradedEigenvalues(const Model& model, int count) {
  constexpr double range = 1e3;
  const Model pencil = model.withMass();
  std::vector<double> values;
  for (double shift = definiteShift(pencil); length(values) < count; shift *= range) {
    if (shift > 1e60) throw std::logic_error("The model has too few finite eigenvalues.");
    const Reference inverted = tryInverted(pencil, shift).value();
    const Dense rows = transposed(inverted.vectors);
    const auto reaches = [&](int place) {
      return place < count && inverted.values[model.size - 1 - place] * range * shift > 1;
    };
    const auto rough = [&](int place) { return 1 / inverted.values[model.size - 1 - place]; };
    while (reaches(length(values))) {
      // LAPACK mixes the vectors of values that agree to so many digits.
      constexpr double cluster = 1e-9;
      int end = length(values) + 1;
      while (end < count && std::abs(rough(end) - rough(end - 1)) < cluster * rough(end - 1)) ++end;
      const std::vector<double> more = ritzValues(pencil, rows.rowRange(model.size - end, end - length(values)));
      values.insert(values.end(), more.begin(), more.end());
    }
  }
  std::sort(values.begin(), values.end());
  return values;
}

std::vector<double> rayleighQuotients(const Model& model, const View& vectors) {
  const Dense rows = transposed(vectors);
  return mapped(sequence(rows.rows), [&](int j) {
    return static_cast<double>(quadraticForm(model.stiffness, rows.row(j)) / quadraticForm(model.mass, rows.row(j)));
  });
}

Dense denseSolve(const View& matrix, const View& load) {
  const Dense factor = transposed(matrix);
  const Dense solution = transposed(load);
  std::vector<int> pivots(matrix.rows);
  int info = 0;
  if (matrix.rows > 0) {
    Teuchos::LAPACK<int, double>().GESV(matrix.rows, load.columns, factor.data, matrix.rows, pivots.data(),
                                        solution.data, matrix.rows, &info);
  }
  if (info != 0) throw std::logic_error("The dense matrix is singular.");
  return transposed(solution);
}

double difference(const View& a, const View& b) {
  if (a.rows != b.rows || a.columns != b.columns) return infinity;
  const Dense result = clone(a);
  add(-1, b, result);
  return largestMagnitude(result);
}

}  // namespace RFDDES::Test
