#include "partition/RowPencil.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "partition/Precision.hpp"
#include "partition/Symmetry.hpp"
#include "support/Ghosts.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Asymmetry up to this fraction of the entries nearby is the rounding of an assembly in double precision.
constexpr double silentAsymmetry = 1e-10;
/// Up to this it is the rounding of an assembly in single precision, or of a file with six digits.
constexpr double largestAsymmetry = 1.2e-5;
/// Entries this far below the largest are dropped: products of them would be slow subnormal numbers.
constexpr double negligibleEntry = 1e-200;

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

int localColumn(const RowPencil& pencil, int column) {
  const int local = column - pencil.offsets[pencil.comm.rank()];
  if (local >= 0 && local < pencil.rows()) return local;
  const auto& ghosts = pencil.ghosts;
  return pencil.rows() + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), column) - ghosts.begin());
}

/// Whether each entry off the diagonal of a matrix was given without its mirror image.
bool isOneTriangle(const Comm& comm, const Sparse& mean, const std::vector<Mismatch>& mismatches) {
  const auto lone = std::count_if(mismatches.begin(), mismatches.end(),
                                  [](const Mismatch& entry) { return entry.value == 0 || entry.mirrored == 0; });
  const std::vector<double> diagonal = diagonalOf(mean);
  const auto offDiagonal = mean.entries() - mean.rows() + std::count(diagonal.begin(), diagonal.end(), 0.0);
  return comm.total(2 * lone - offDiagonal) == 0;
}

/// Refuses the asymmetry that averaging has removed from a matrix, or notes it.
void judgeAsymmetry(RowPencil& pencil, const Sparse& mean, const std::vector<Mismatch>& mismatches, int exponent,
                    const char* name) {
  const Comm& comm = pencil.comm;
  if (!comm.any(!mismatches.empty())) return;
  const std::vector<double> sizes = pencil.halo.extended(rowSizes(mean, pencil.rowScales.mass, comm, pencil.halo));
  const std::vector<long long> names = pencil.halo.extended(pencil.names);
  double worst = 0;
  std::string where;
  for (const Mismatch& entry : mismatches) {
    const int column = localColumn(pencil, entry.column);
    const double relative =
        std::abs(entry.value - entry.mirrored) / (std::sqrt(sizes[entry.row]) * std::sqrt(sizes[column]));
    if (relative <= std::max(worst, silentAsymmetry)) continue;
    worst = relative;
    where = text(std::setprecision(12), "entry (", names[entry.row], ", ", names[column], ") is ",
                 std::ldexp(entry.value, exponent), " but entry (", names[column], ", ", names[entry.row], ") is ",
                 std::ldexp(entry.mirrored, exponent));
  }
  where = comm.worst(worst, where);
  worst = comm.max(worst);
  if (where.empty()) return;
  if (isOneTriangle(comm, mean, mismatches) && worst > largestAsymmetry) {
    throw InputError(text(name, " is not symmetric: only one triangle of it is given, so that ", where,
                          ". In a Matrix Market file, change 'general' to 'symmetric' in the first line; in a "
                          "Harwell-Boeing file, RUA to RSA. A Tpetra matrix needs both triangles."));
  }
  if (worst > largestAsymmetry) {
    throw InputError(text(name, " is not symmetric: ", where, ". Both triangles must be given, and agree."));
  }
  pencil.entryError = std::max(pencil.entryError, worst);
  pencil.notes.push_back(text(name, " is symmetric only to ", std::setprecision(2), worst,
                              " of its entries, so it was averaged with its transpose: ", where, "."));
}

}  // namespace

RowPencil::RowPencil(Comm communicator, SparsePair input, std::vector<long long> rowNames)
    : comm(std::move(communicator)),
      offsets(comm.offsets(input.stiffness.rows())),
      matrices(std::move(input)),
      names(std::move(rowNames)) {
  const int stiffnessExponent = normalise(matrices.stiffness, comm, names, "A");
  const int massExponent = normalise(matrices.mass, comm, names, "M");
  valueUnit = std::ldexp(1.0, stiffnessExponent - massExponent);
  vectorUnit = std::ldexp(1.0, -massExponent / 2);
  if (!std::isnormal(valueUnit)) {
    throw InputError("The sizes of A and M differ so much that the eigenvalues are outside the range of a double.");
  }

  const auto stiffnessMismatches = symmetrise(matrices.stiffness, comm, offsets, silentAsymmetry);
  const auto massMismatches = symmetrise(matrices.mass, comm, offsets, silentAsymmetry);
  ghosts = localiseColumns({&matrices.stiffness.index, &matrices.mass.index}, offsets[comm.rank()], rows());
  halo = Exchange(comm, offsets, ghosts);
  rowScales.mass = diagonalOf(matrices.mass);
  judgeAsymmetry(*this, matrices.stiffness, stiffnessMismatches, stiffnessExponent, "A");
  judgeAsymmetry(*this, matrices.mass, massMismatches, massExponent, "M");

  rowScales.stiffness = rowSizes(matrices.stiffness, rowScales.mass, comm, halo);
  scales = measure(matrices, rowScales, comm, halo);
  std::vector<int> unused;
  comm.together([&] {
    for (int i = 0; i < rows(); ++i) {
      if (rowScales.mass[i] < -100 * epsilon * std::min(1.0, rowScales.stiffness[i] / scales.typicalRatio)) {
        throw InputError(text("M is not positive semidefinite: its diagonal entry in row ", names[i], " is ",
                              std::ldexp(rowScales.mass[i], massExponent), "."));
      }
      rowScales.mass[i] = std::max(rowScales.mass[i], 0.0);
      if (rowScales.stiffness[i] == 0 && rowScales.mass[i] == 0) unused.push_back(i);
    }
  });
  if (!scales.massDefinite) {
    Precision precision;
    precision.include(matrices.stiffness.value, std::ldexp(1.0, stiffnessExponent));
    precision.include(matrices.mass.value, std::ldexp(1.0, massExponent));
    entryError = std::max(entryError, precision.relativeError(comm));
  }
  hold(unused);
}

void RowPencil::hold(const std::vector<int>& listed) {
  if (!comm.any(!listed.empty())) return;
  std::vector<int> marked(rows(), 0);
  for (const int i : listed) marked[i] = 1;
  marked = halo.extended(marked);
  for (Sparse* matrix : {&matrices.stiffness, &matrices.mass}) {
    Sparse cleared;
    for (int i = 0; i < rows(); ++i) {
      for (Offset k = matrix->start[i]; k < matrix->start[i + 1]; ++k) {
        const int j = matrix->index[k];
        if (j != i || marked[i] == 0) cleared.push(j, marked[i] + marked[j] > 0 ? 0 : matrix->value[k]);
      }
      if (marked[i] > 0 && matrix == &matrices.stiffness) {
        rowScales.mass[i] = 0;
        cleared.push(i, rowScales.stiffness[i] = std::min(1.0, scales.typicalRatio));
      }
      cleared.endRow();
    }
    *matrix = std::move(cleared);
  }
  held.insert(held.end(), listed.begin(), listed.end());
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
