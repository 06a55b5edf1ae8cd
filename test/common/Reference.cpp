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
    for (int j = model.size - 1 - length(values); length(values) < count && inverted.values[j] * range * shift > 1;
         --j) {
      values.push_back(quadraticForm(pencil.stiffness, rows.row(j)) / quadraticForm(pencil.mass, rows.row(j)));
    }
  }
  std::sort(values.begin(), values.end());
  return values;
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
