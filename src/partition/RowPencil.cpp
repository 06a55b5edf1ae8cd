#include "partition/RowPencil.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "partition/Symmetry.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Asymmetry up to this fraction of the entries nearby is rounding, from assembly or from a text file.
constexpr double symmetryTolerance = 1e-10;
/// Entries this far below the largest are dropped: products of them would be slow subnormal numbers.
constexpr double negligibleEntry = 1e-200;
/// An unknown whose ratio is this far above the typical one counts as massless.
constexpr double masslessRatio = 1e40;

void refuseIfAny(const Comm& comm, double score, const std::string& message) {
  const std::string worst = comm.worst(score, message);
  if (!worst.empty()) throw InputError(worst);
}

/// Divides the matrix by the even power of two, which it returns, that brings its largest entry near 1.
int normalise(Sparse& matrix, const Comm& comm, const std::vector<long long>& names, const char* name) {
  double largest = 0;
  comm.together([&] {
    for (int i = 0; i < matrix.rows(); ++i) {
      for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
        if (!std::isfinite(matrix.value[k])) {
          throw InputError(
              text(name, " has an entry that is not finite (", matrix.value[k], ") in row ", names[i], "."));
        }
        largest = std::max(largest, std::abs(matrix.value[k]));
      }
    }
  });
  largest = comm.max(largest);
  const int exponent = largest > 0 ? std::ilogb(largest) / 2 * 2 : 0;
  const double halfFactor = std::ldexp(1.0, -exponent / 2);
  for (double& value : matrix.value) {
    value = value * halfFactor * halfFactor;
    if (std::abs(value) < negligibleEntry) value = 0;
  }
  canonicalise(matrix);
  return exponent;
}

std::vector<double> diagonalOf(const Sparse& matrix) {
  std::vector<double> diagonal(matrix.rows(), 0.0);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      if (matrix.index[k] == i) diagonal[i] = matrix.value[k];
    }
  }
  return diagonal;
}

std::vector<double> absoluteRowSums(const Sparse& matrix) {
  std::vector<double> sums(matrix.rows(), 0.0);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) sums[i] += std::abs(matrix.value[k]);
  }
  return sums;
}

/// |A_ii| for a semidefinite matrix. For a small diagonal entry, as of a Lagrange multiplier, its Schur complement.
std::vector<double> magnitudesOf(const Sparse& matrix, const Exchange& halo) {
  const std::vector<double> diagonal = halo.extended(diagonalOf(matrix));
  std::vector<double> magnitudes(matrix.rows(), 0.0);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      const double entry = std::abs(matrix.value[k]);
      const double pivot = std::abs(diagonal[matrix.index[k]]);
      magnitudes[i] = std::max(magnitudes[i], entry < pivot ? entry * (entry / pivot) : entry);
    }
  }
  return magnitudes;
}

int localColumn(const RowPencil& pencil, int column) {
  const int local = column - pencil.offsets[pencil.comm.rank()];
  if (local >= 0 && local < pencil.rows()) return local;
  const auto& ghosts = pencil.ghosts;
  return pencil.rows() + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), column) - ghosts.begin());
}

void localiseColumns(RowPencil& pencil) {
  const int first = pencil.offsets[pencil.comm.rank()];
  const int last = first + pencil.rows();
  auto& ghosts = pencil.ghosts;
  for (const Sparse* matrix : {&pencil.matrices.stiffness, &pencil.matrices.mass}) {
    std::copy_if(matrix->index.begin(), matrix->index.end(), std::back_inserter(ghosts),
                 [&](int column) { return column < first || column >= last; });
  }
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for (Sparse* matrix : {&pencil.matrices.stiffness, &pencil.matrices.mass}) {
    for (int& column : matrix->index) column = localColumn(pencil, column);
  }
  pencil.halo = Exchange(pencil.comm, pencil.offsets, ghosts);
}

void refuseAsymmetry(const RowPencil& pencil, const Sparse& matrix, const std::vector<Mismatch>& mismatches,
                     const std::vector<long long>& ownNames, int exponent, const char* name) {
  if (!pencil.comm.any(!mismatches.empty())) return;
  const std::vector<double> magnitudes = pencil.halo.extended(magnitudesOf(matrix, pencil.halo));
  const std::vector<long long> names = pencil.halo.extended(ownNames);
  double worst = 0;
  std::string message;
  for (const Mismatch& entry : mismatches) {
    const int column = localColumn(pencil, entry.column);
    const double relative =
        std::abs(entry.value - entry.mirrored) / (std::sqrt(magnitudes[entry.row]) * std::sqrt(magnitudes[column]));
    if (relative <= std::max(worst, symmetryTolerance)) continue;
    worst = relative;
    message = text(std::setprecision(12), name, " is not symmetric: entry (", names[entry.row], ", ", names[column],
                   ") is ", std::ldexp(entry.value, exponent), " but entry (", names[column], ", ", names[entry.row],
                   ") is ", std::ldexp(entry.mirrored, exponent), ". Both triangles must be given.");
  }
  refuseIfAny(pencil.comm, worst, message);
}

/// The absolute row sums of D^-1 A D with D = diag(sizes)^(-1/2), which follow a change of units as the diagonal does.
std::vector<double> balancedRowSums(const Sparse& matrix, const std::vector<double>& sizes) {
  std::vector<double> roots(sizes.size());
  std::transform(sizes.begin(), sizes.end(), roots.begin(), [](double size) { return std::sqrt(size); });
  std::vector<double> sums(matrix.rows(), 0.0);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      if (roots[matrix.index[k]] > 0) sums[i] += std::abs(matrix.value[k]) / roots[matrix.index[k]] * roots[i];
    }
  }
  return sums;
}

Scales measure(const RowPencil& pencil) {
  const Comm& comm = pencil.comm;
  const RowScales& rows = pencil.rowScales;
  const std::vector<double> stiffnessSums = absoluteRowSums(pencil.matrices.stiffness);
  const std::vector<double> massSums = absoluteRowSums(pencil.matrices.mass);
  const std::vector<double> balancedSums =
      balancedRowSums(pencil.matrices.stiffness, pencil.halo.extended(rows.stiffness));
  const auto hasRatio = [&](int i) { return rows.stiffness[i] > 0 && rows.mass[i] > 0; };
  const std::vector<double> diagonal = diagonalOf(pencil.matrices.stiffness);
  Scales scales;
  std::vector<double> logarithms{0, 0};
  bool dominant = true;
  for (int i = 0; i < pencil.rows(); ++i) {
    scales.stiffnessNorm = std::max(scales.stiffnessNorm, stiffnessSums[i]);
    scales.massNorm = std::max(scales.massNorm, massSums[i]);
    dominant = dominant && massSums[i] < 1.99 * rows.mass[i];
    scales.weakDiagonal = scales.weakDiagonal || rows.stiffness[i] > 2 * std::abs(diagonal[i]);
    if (!hasRatio(i)) continue;
    logarithms[0] += std::log(rows.stiffness[i] / rows.mass[i]);
    ++logarithms[1];
  }
  scales.stiffnessNorm = comm.max(scales.stiffnessNorm);
  scales.massNorm = comm.max(scales.massNorm);
  scales.massDefinite = !comm.any(!dominant);
  scales.weakDiagonal = comm.any(scales.weakDiagonal);
  comm.sum(logarithms);
  if (logarithms[1] == 0) return scales;

  scales.typicalRatio = scales.smallestRatio = scales.largestRatio = std::exp(logarithms[0] / logarithms[1]);
  for (int i = 0; i < pencil.rows(); ++i) {
    if (!hasRatio(i) || rows.stiffness[i] / rows.mass[i] > masslessRatio * scales.typicalRatio) continue;
    scales.smallestRatio = std::min(scales.smallestRatio, rows.stiffness[i] / rows.mass[i]);
    scales.largestRatio = std::max(scales.largestRatio, balancedSums[i] / rows.mass[i]);
  }
  scales.smallestRatio = comm.min(scales.smallestRatio);
  scales.largestRatio = comm.max(scales.largestRatio);
  scales.typicalRatio = std::min(scales.typicalRatio, 1e8 * scales.smallestRatio);  // Penalties are not typical.
  return scales;
}

}  // namespace

std::vector<double> RowScales::weights(double stiffnessFactor, double massFactor) const {
  std::vector<double> result(mass.size());
  for (std::size_t i = 0; i < mass.size(); ++i) {
    const double size = std::abs(stiffnessFactor) * stiffness[i] + std::abs(massFactor * mass[i]);
    result[i] = size > 0 ? std::sqrt(size) : 1;
  }
  return result;
}

RowPencil::RowPencil(Comm communicator, SparsePair input, const std::vector<long long>& names)
    : comm(std::move(communicator)), offsets(comm.offsets(input.stiffness.rows())), matrices(std::move(input)) {
  const int stiffnessExponent = normalise(matrices.stiffness, comm, names, "A");
  const int massExponent = normalise(matrices.mass, comm, names, "M");
  valueUnit = std::ldexp(1.0, stiffnessExponent - massExponent);
  vectorUnit = std::ldexp(1.0, -massExponent / 2);
  if (!std::isnormal(valueUnit)) {
    throw InputError("The sizes of A and M differ so much that the eigenvalues are outside the range of a double.");
  }

  const auto stiffnessMismatches = symmetrise(matrices.stiffness, comm, offsets, symmetryTolerance);
  const auto massMismatches = symmetrise(matrices.mass, comm, offsets, symmetryTolerance);
  localiseColumns(*this);
  refuseAsymmetry(*this, matrices.stiffness, stiffnessMismatches, names, stiffnessExponent, "A");
  refuseAsymmetry(*this, matrices.mass, massMismatches, names, massExponent, "M");

  rowScales = {magnitudesOf(matrices.stiffness, halo), diagonalOf(matrices.mass)};
  scales = measure(*this);
  comm.together([&] {
    for (int i = 0; i < rows(); ++i) {
      if (rowScales.mass[i] < -100 * epsilon * std::min(1.0, rowScales.stiffness[i] / scales.typicalRatio)) {
        throw InputError(text("M is not positive semidefinite: its diagonal entry in row ", names[i], " is ",
                              std::ldexp(rowScales.mass[i], massExponent), "."));
      }
      rowScales.mass[i] = std::max(rowScales.mass[i], 0.0);
      if (rowScales.stiffness[i] == 0 && rowScales.mass[i] == 0) {
        throw InputError(text("A and M have a common null vector, so every number is an eigenvalue: row ", names[i],
                              " is zero in both. Remove that unknown, or give it a stiffness or a mass."));
      }
    }
  });
}

std::vector<int> RowPencil::globalNumbers() const {
  std::vector<int> numbers = sequence(rows());
  for (int& number : numbers) number = globalNumber(number);
  return numbers;
}

void RowPencil::apply(const Mix& mix, const View& x, const View& y) const {
  const Dense remote(length(ghosts), x.columns);
  halo.fetch(x, remote);
  matrices.apply(mix, x, remote, 0, y);
}

}  // namespace RFDDES
