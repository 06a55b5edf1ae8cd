#include "problem/Constraints.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Collective. Scales each column that is not zero to a length of 1.
void normalise(const Comm& comm, const View& vectors, const double* weights = nullptr) {
  const std::vector<double> squares = globalDots(comm, vectors, vectors, weights);
  scaleColumns(vectors, mapped(squares, [](double squared) { return squared > 0 ? 1 / std::sqrt(squared) : 0; }));
}

/// Collective. An M-orthonormal basis of the vectors.
Dense basisOf(const RowPencil& pencil, Dense vectors) {
  const Metric metric = pencil.metric();
  normalise(pencil.comm, vectors, metric.diagonal);
  // What is left of a dependent vector is rounding, and would make a constraint that nobody asked for.
  constexpr double dependent = 1e-11;
  return orthonormalise(metric, {}, std::move(vectors), dependent).vectors;
}

/// Deals the multipliers out to the ranks, where they follow the rows of the pencil.
class Border {
 public:
  Border(const RowPencil& pencil, int count) : pencil_(pencil) {
    const int copies = pencil.form.copies();
    const int ranks = pencil.comm.size();
    for (long long rank = 0; rank <= ranks; ++rank)
      firsts_.push_back(copies * static_cast<int>(count / copies * rank / ranks));
  }

  [[nodiscard]] int first() const { return firsts_[pencil_.comm.rank()]; }
  [[nodiscard]] int own() const { return firsts_[pencil_.comm.rank() + 1] - firsts_[pencil_.comm.rank()]; }

  /// Collective. The matrix with global column numbers, bordered by `columns` and their transpose.
  [[nodiscard]] Sparse around(const Sparse& matrix, const View& columns) const {
    Sparse result;
    std::vector<std::vector<Entry>> mirrored(pencil_.comm.size());
    for (int i = 0; i < matrix.rows(); ++i) {
      for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k)
        result.push(numberOf(matrix.index[k]), matrix.value[k]);
      for (int j = 0; j < columns.columns; ++j) {
        if (columns(i, j) == 0) continue;
        const int owner = ownerOf(firsts_, j);
        result.push(pencil_.offsets[owner + 1] + j, columns(i, j));
        mirrored[owner].push_back({j - firsts_[owner], numberOf(i), columns(i, j)});
      }
      result.endRow();
    }
    const Sparse below = fromEntries(own(), joined(pencil_.comm.exchange(std::move(mirrored))));
    for (int j = 0; j < below.rows(); ++j) {
      for (Offset k = below.start[j]; k < below.start[j + 1]; ++k) result.push(below.index[k], below.value[k]);
      result.endRow();
    }
    return result;
  }

 private:
  [[nodiscard]] int numberOf(int column) const {
    const int number = pencil_.globalNumber(column);
    return number + firsts_[column < pencil_.rows() ? pencil_.comm.rank() : ownerOf(pencil_.offsets, number)];
  }

  const RowPencil& pencil_;
  std::vector<int> firsts_;  ///< The first multiplier of each rank, and then their number.
};

}  // namespace

RowPencil constrained(RowPencil pencil, Dense vectors) {
  for (const int row : pencil.supports) fill(vectors.rowRange(row, 1), 0);
  const Dense basis = basisOf(pencil, std::move(vectors));
  if (basis.columns == 0) return pencil;
  // With columns as long as A is large, the multipliers are no larger than the vector, and leave its backward error.
  Dense columns = pencil.metric().times(basis);
  normalise(pencil.comm, columns);
  scale(columns, pencil.scales.stiffnessNorm);
  if (pencil.form.complex) columns = withTurned(columns);

  std::vector<double> added = globalDots(pencil.comm, columns, columns, flexibilities(pencil).data());
  const Border border(pencil, columns.columns);
  std::vector<double> sizes = pencil.rowScales.stiffness;
  sizes.insert(sizes.end(), added.begin() + border.first(), added.begin() + border.first() + border.own());
  SparsePair matrices{border.around(pencil.matrices.stiffness, columns), border.around(pencil.matrices.mass, {})};
  pencil.matrices = {};
  pencil.names.resize(pencil.names.size() + border.own(), 0);
  pencil.form.constraints = columns.columns;
  pencil.form.multipliers += columns.columns;
  RowPencil result = withMultipliers(pencil, std::move(matrices), std::move(sizes));
  result.multipliers = border.own();
  const auto padded = std::make_shared<Dense>(zeros(result.rows(), basis.columns));
  copy(basis, *padded);
  result.auxiliary = padded;
  return result;
}

std::vector<double> flexibilities(const RowPencil& pencil) {
  return mapped(sequence(length(pencil.rowScales.mass)), [&](int i) {
    const double size = std::max(pencil.rowScales.stiffness[i], pencil.scales.typicalRatio * pencil.rowScales.mass[i]);
    return size > 0 ? 1 / size : 0;
  });
}

RowPencil withMultipliers(const RowPencil& pencil, SparsePair matrices, std::vector<double> sizes) {
  RowPencil result(pencil.comm, std::move(matrices), pencil.names, pencil.form);
  // The new matrices have been divided by these.
  const double massUnit = 1 / square(result.vectorUnit);
  const double stiffnessUnit = result.valueUnit * massUnit;
  for (double& size : sizes) size /= stiffnessUnit;
  result.rowScales.stiffness = std::move(sizes);
  for (const auto member : {&Scales::smallestRatio, &Scales::typicalRatio, &Scales::largestRatio}) {
    result.scales.*member = pencil.scales.*member / result.valueUnit;
  }
  result.scales.stiffnessNorm = pencil.scales.stiffnessNorm / stiffnessUnit;
  result.scales.massNorm = pencil.scales.massNorm / massUnit;
  result.supports = pencil.supports;
  result.supportSprings = pencil.supportSprings;
  result.supportUnits = mapped(pencil.supportUnits, [&](double unit) { return unit / result.valueUnit; });
  result.scales.entryError = pencil.scales.entryError;
  result.valueUnit *= pencil.valueUnit;
  result.vectorUnit *= pencil.vectorUnit;
  result.held = pencil.held;
  result.notes = pencil.notes;
  return result;
}

}  // namespace RFDDES
