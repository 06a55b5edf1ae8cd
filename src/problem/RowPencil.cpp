#include "problem/RowPencil.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <iomanip>
#include <iterator>
#include <limits>
#include <stdexcept>

#include "RFDDES_Errors.hpp"
#include "problem/Precision.hpp"
#include "problem/Symmetry.hpp"
#include "support/Ghosts.hpp"
#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// Asymmetry up to this fraction of the entries nearby is the rounding of an assembly in double precision.
constexpr double silentAsymmetry = 1e-10;
/// Up to this it is the rounding of an assembly in single precision, or of a file with six digits.
constexpr double largestAsymmetry = 1.2e-5;
/// Entries this far below the largest are dropped: products of them would be slow subnormal numbers.
constexpr double negligibleEntry = 1e-200;

/// It is not finite if a value is not. Magnitudes ascend with their bits, and comparing those vectorises.
RFDDES_VECTORISED double largestOf(const std::vector<double>& values) {
  std::int64_t most = 0;
  for (const double value : values) {
    std::int64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    most = std::max(most, bits & std::numeric_limits<std::int64_t>::max());
  }
  double largest = 0;
  std::memcpy(&largest, &most, sizeof largest);
  return largest;
}

RFDDES_VECTORISED void scaleTwice(std::vector<double>& values, double factor) {
  for (double& value : values) {
    const double scaled = value * factor * factor;
    value = std::abs(scaled) < negligibleEntry ? 0 : scaled;
  }
}

/// Divides the matrix by the even power of two, which it returns, that brings its largest entry near 1.
int normalise(Sparse& matrix, const Comm& comm, const std::vector<long long>& names, const char* name) {
  double largest = largestOf(matrix.value);
  comm.together([&] {
    for (int i = 0; !std::isfinite(largest) && i < matrix.rows(); ++i) {
      for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
        if (std::isfinite(matrix.value[k])) continue;
        throw InputError(text(name, " has an entry that is not finite (", matrix.value[k], ") in row ", names[i], "."));
      }
    }
  });
  largest = comm.max(largest);
  const int exponent = largest > 0 ? std::ilogb(largest) / 2 * 2 : 0;
  scaleTwice(matrix.value, std::ldexp(1.0, -exponent / 2));
  return exponent;
}

/// Makes both matrices canonical, and returns the zeros that neither has an entry in place of.
std::vector<Entry> dropZeros(SparsePair& pair) {
  std::vector<Entry> zeros;
  std::vector<int> rest;
  for (const Graph& dropped : {canonicalise(pair.stiffness), canonicalise(pair.mass)}) {
    for (int i = 0; dropped.entries() > 0 && i < dropped.rows(); ++i) {
      rest.clear();
      std::set_difference(dropped[i].begin(), dropped[i].end(), pair.stiffness[i].begin(), pair.stiffness[i].end(),
                          std::back_inserter(rest));
      for (const int j : rest) {
        if (!std::binary_search(pair.mass[i].begin(), pair.mass[i].end(), j)) zeros.push_back({i, j, 0});
      }
    }
  }
  return zeros;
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

/// The largest absolute row sum of the complex matrix that canonical rows with global column numbers stand for.
double complexNorm(const Sparse& matrix, const Comm& comm) {
  double norm = 0;
  for (int i = 0; i < matrix.rows(); i += 2) {
    double sum = 0;
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      const bool hasBoth = k + 1 < matrix.start[i + 1] && matrix.index[k] / 2 == matrix.index[k + 1] / 2;
      sum += std::hypot(matrix.value[k], hasBoth ? matrix.value[k + 1] : 0);
      k += hasBoth ? 1 : 0;
    }
    norm = std::max(norm, sum);
  }
  return comm.max(norm);
}

/// A mismatch as the caller would see it, between the rows of these names.
std::string describe(const Mismatch& entry, const Form& form, long long row, long long column, int exponent) {
  const bool imaginary = form.complex && (entry.row + entry.column) % 2 == 1;
  // The imaginary part stands negated in the even rows.
  const double sign = imaginary && entry.row % 2 == 0 ? -1 : 1;
  const char* part = imaginary ? "the imaginary part of " : form.complex ? "the real part of " : "";
  const std::string first = text(std::setprecision(12), part, "entry (", row, ", ", column, ") is ",
                                 std::ldexp(sign * entry.value, exponent) + 0.0);
  if (imaginary && row == column) return first + ", not 0";
  return text(std::setprecision(12), first, " but ", form.complex ? "that of " : "", "entry (", column, ", ", row,
              ") is ", std::ldexp((imaginary ? -sign : sign) * entry.mirrored, exponent) + 0.0);
}

/// Whether only imaginary parts differ from their mirror images, and would agree if they were not conjugated.
bool isComplexSymmetric(const Comm& comm, const std::vector<Mismatch>& mismatches) {
  return !comm.any(std::any_of(mismatches.begin(), mismatches.end(), [](const Mismatch& entry) {
    const double unconjugated = (entry.row + entry.column) % 2 == 1 ? -entry.mirrored : entry.mirrored;
    return std::abs(entry.value - unconjugated) > largestAsymmetry * std::abs(entry.value);
  }));
}

/// Refuses the asymmetry that averaging has removed from a matrix, or notes and returns it.
double judgeAsymmetry(RowPencil& pencil, const Sparse& mean, const std::vector<Mismatch>& mismatches, int exponent,
                      const char* name) {
  const Comm& comm = pencil.comm;
  const bool complex = pencil.form.complex;
  if (!comm.any(!mismatches.empty())) return 0;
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
    where = describe(entry, pencil.form, names[entry.row], names[column], exponent);
  }
  where = comm.worst(worst, where);
  worst = comm.max(worst);
  if (where.empty()) return 0;
  const char* symmetric = complex ? "Hermitian" : "symmetric";
  if (worst <= largestAsymmetry) {
    pencil.notes.push_back(text(name, " is ", symmetric, " only to ", std::setprecision(2), worst,
                                " of its entries, so it was averaged with its ", complex ? "adjoint" : "transpose",
                                ": ", where, "."));
    return worst;
  }
  if (complex && isComplexSymmetric(comm, mismatches)) {
    throw InputError(text(name, " is complex symmetric, but not Hermitian: ", where,
                          ". Damping and absorbing boundaries give such matrices, and their eigenvalues are not real. "
                          "If a file means the other triangle to be conjugated, it must say 'hermitian', or CHA."));
  }
  if (isOneTriangle(comm, mean, mismatches)) {
    throw InputError(text(name, " is not ", symmetric, ": only one triangle of it is given, so that ", where,
                          ". In a Matrix Market file, change 'general' to '", complex ? "hermitian" : "symmetric",
                          "' in the first line; in a Harwell-Boeing file, ", complex ? "CUA to CHA" : "RUA to RSA",
                          ". A Tpetra matrix needs both triangles."));
  }
  throw InputError(text(name, " is not ", symmetric, ": ", where, ". Both triangles must be given, and agree."));
}

}  // namespace

RowPencil::RowPencil(Comm communicator, SparsePair input, std::vector<long long> rowNames, const Form& origin)
    : comm(std::move(communicator)),
      form(origin),
      offsets(comm.offsets(input.stiffness.rows())),
      matrices(std::move(input)),
      names(std::move(rowNames)) {
  const int stiffnessExponent = normalise(matrices.stiffness, comm, names, form.stiffnessName());
  const int massExponent = normalise(matrices.mass, comm, names, form.massName());
  storedZeros = dropZeros(matrices);
  valueUnit = std::ldexp(1.0, stiffnessExponent - massExponent);
  vectorUnit = std::ldexp(1.0, -massExponent / 2);
  if (!std::isnormal(valueUnit)) {
    throw InputError(text("The sizes of ", form.stiffnessName(), " and ", form.massName(),
                          " differ so much that the eigenvalues are outside the range of a double."));
  }

  const auto stiffnessMismatches = symmetrise(matrices.stiffness, comm, offsets, silentAsymmetry);
  const auto massMismatches = symmetrise(matrices.mass, comm, offsets, silentAsymmetry);
  const double stiffnessNorm = form.complex ? complexNorm(matrices.stiffness, comm) : 0;
  const double massNorm = form.complex ? complexNorm(matrices.mass, comm) : 0;
  ghosts = localiseColumns({&matrices.stiffness.index, &matrices.mass.index}, offsets[comm.rank()], rows());
  halo = Exchange(comm, offsets, ghosts);
  rowScales.mass = diagonalOf(matrices.mass);
  const double asymmetry =
      std::max({judgeAsymmetry(*this, matrices.stiffness, stiffnessMismatches, stiffnessExponent, form.stiffnessName()),
                judgeAsymmetry(*this, matrices.mass, massMismatches, massExponent, form.massName())});

  rowScales.stiffness = rowSizes(matrices.stiffness, rowScales.mass, comm, halo);
  scales = measure(matrices, rowScales, form.buckling, comm, halo);
  if (stiffnessNorm > 0) scales.stiffnessNorm = stiffnessNorm;
  if (massNorm > 0) scales.massNorm = massNorm;
  std::vector<int> unused;
  comm.together([&] {
    for (int i = 0; i < rows(); ++i) {
      if (form.buckling && rowScales.mass[i] < 0) {
        throw InputError(text("K is not positive definite: its diagonal entry in row ", names[i], " is ",
                              std::ldexp(rowScales.mass[i], massExponent), ".", stiffnessAdvice));
      }
      if (rowScales.mass[i] < -100 * epsilon * std::min(1.0, rowScales.stiffness[i] / scales.typicalRatio)) {
        throw InputError(text("M is not positive semidefinite: its diagonal entry in row ", names[i], " is ",
                              std::ldexp(rowScales.mass[i], massExponent), "."));
      }
      rowScales.mass[i] = std::max(rowScales.mass[i], 0.0);
      // An entry beside a zero diagonal makes M indefinite, unless it is what cancellation has left.
      const auto first = matrices.mass.value.begin();
      const auto couples = [&](double entry) { return form.buckling || std::abs(entry) > 100 * epsilon; };
      if (rowScales.stiffness[i] == 0 && rowScales.mass[i] == 0 &&
          std::none_of(first + matrices.mass.start[i], first + matrices.mass.start[i + 1], couples)) {
        unused.push_back(i);
      }
    }
  });
  Precision precision;
  precision.include(matrices.stiffness.value, std::ldexp(1.0, stiffnessExponent));
  precision.include(matrices.mass.value, std::ldexp(1.0, massExponent));
  scales.entryError = std::max(asymmetry, precision.relativeError(comm));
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
  const auto isMultiplier = [&](int i) {
    return i >= unknowns() || std::binary_search(supports.begin(), supports.end(), i);
  };
  form.multipliers -= static_cast<int>(comm.total(std::count_if(listed.begin(), listed.end(), isMultiplier)));
  form.held += static_cast<int>(comm.total(length(listed)));
}

std::optional<RowPencil> RowPencil::withStoredZeros() const {
  if (!comm.any(!storedZeros.empty())) return std::nullopt;
  std::vector<std::vector<Entry>> outgoing(comm.size());
  for (const Entry& zero : storedZeros) {
    const int owner = ownerOf(offsets, zero.column);
    outgoing[owner].push_back({zero.column - offsets[owner], globalNumber(zero.row), 0});
  }
  const Sparse zeros = fromEntries(rows(), joined<Entry>({storedZeros, joined(comm.exchange(std::move(outgoing)))}));
  const Sparse& given = matrices.stiffness;
  RowPencil padded = *this;
  Sparse& a = padded.matrices.stiffness = {};
  for (int i = 0; i < rows(); ++i) {
    for (Offset k = given.start[i]; k < given.start[i + 1]; ++k) a.push(globalNumber(given.index[k]), given.value[k]);
    for (const int j : zeros[i]) a.push(j, 0);
    a.endRow();
  }
  for (int& column : padded.matrices.mass.index) column = globalNumber(column);
  padded.ghosts = localiseColumns({&a.index, &padded.matrices.mass.index}, offsets[comm.rank()], rows());
  padded.halo = Exchange(comm, offsets, padded.ghosts);
  return padded;
}

std::vector<int> RowPencil::globalNumbers() const {
  std::vector<int> numbers = sequence(rows());
  for (int& number : numbers) number = globalNumber(number);
  return numbers;
}

Metric RowPencil::metric() const {
  // A stiffness is refused later if any vector comes as near to its null space as this allows.
  constexpr double slender = 1e3;
  return {comm, [this](const View& x, const View& y) { apply(massOnly, x, y); }, rowScales.mass.data(),
          form.buckling ? slender : 1, form.field()};
}

void RowPencil::apply(const Mix& mix, const View& x, const View& y) const {
  if (!hasMatrices) throw std::logic_error("The input has no matrices to apply.");
  const Dense remote(length(ghosts), x.columns);
  halo.fetch(x, remote);
  matrices.apply(mix, x, remote, 0, y);
}

}  // namespace RFDDES
