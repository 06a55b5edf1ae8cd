#include "problem/Scales.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// An unknown whose ratio is this far above the typical one counts as massless. Penalties of 1e36 stay below it in any
/// system of units, and the squares of its eigenvalue do not overflow.
constexpr double masslessRatio = 1e60;
/// The ratios of a mesh span fewer decades, with all its materials and sizes of element.
constexpr int ordinaryDecades = 8;

struct RowSums {
  double plain = 0;
  /// That of D^-1 A D with D = diag(sizes)^(-1/2), which follows a change of units as the diagonal does.
  double balanced = 0;
};

/// Of the magnitudes of the entries.
std::vector<RowSums> rowSums(const Sparse& matrix, const std::vector<double>& sizes) {
  const std::vector<double> inverses = mapped(sizes, [](double size) { return size > 0 ? 1 / std::sqrt(size) : 0; });
  return mapped(sequence(matrix.rows()), [&](int i) {
    RowSums sums;
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      sums.plain += std::abs(matrix.value[k]);
      sums.balanced += std::abs(matrix.value[k]) * inverses[matrix.index[k]];
    }
    sums.balanced *= std::sqrt(sizes[i]);
    return sums;
  });
}

/// For each row i that `applies`, the largest of sizes[i] and of size(i, j, |A_ij|) over its entries off the diagonal.
/// The result has the ghosts too.
template <class Applies, class Size>
std::vector<double> raised(const Sparse& matrix, const Exchange& halo, const std::vector<double>& sizes,
                           const Applies& applies, const Size& size) {
  std::vector<double> result(sizes.begin(), sizes.begin() + matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) {
    if (!applies(i)) continue;
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      const double wanted = size(i, matrix.index[k], std::abs(matrix.value[k]));
      if (wanted > result[i] && matrix.index[k] != i) result[i] = wanted;
    }
  }
  return halo.extended(result);
}

/// Collective. The geometric mean of the ratios of all ranks, without those of penalties; 0 if there are none.
double meanRatio(const std::vector<double>& ratios, const Comm& comm) {
  constexpr int widest = 700;  // Decades, which hold any double.
  const auto decadeOf = [](double ratio) { return widest / 2 + static_cast<int>(std::floor(std::log10(ratio))); };
  std::vector<double> counts(widest, 0);
  const std::vector<int> decades = mapped(ratios, decadeOf);
  for (const int decade : decades) ++counts[decade];
  comm.sum(counts);
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  // Penalties may be most of the rows of a small model, and large masses a few.
  const auto quartile = std::lower_bound(counts.begin(), counts.end(), counts.back() / 4) - counts.begin();
  std::vector<double> logarithms{0, 0};
  for (int k = 0; k < length(ratios); ++k) {
    if (decades[k] > quartile + ordinaryDecades) continue;
    logarithms[0] += std::log(ratios[k]);
    ++logarithms[1];
  }
  comm.sum(logarithms);
  return logarithms[1] > 0 ? std::exp(logarithms[0] / logarithms[1]) : 0;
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

std::vector<double> diagonalOf(const Sparse& matrix) {
  std::vector<double> diagonal(matrix.rows(), 0.0);
  for (int i = 0; i < matrix.rows(); ++i) {
    const int* found = std::find(matrix[i].begin(), matrix[i].end(), i);
    if (found != matrix[i].end()) diagonal[i] = matrix.value[found - matrix.index.data()];
  }
  return diagonal;
}

std::vector<double> rowSizes(const Sparse& matrix, const std::vector<double>& masses, const Comm& comm,
                             const Exchange& halo) {
  const std::vector<double> mass = halo.extended(masses);
  std::vector<double> diagonal = halo.extended(diagonalOf(matrix));
  for (double& entry : diagonal) entry = std::abs(entry);
  std::vector<double> sizes = diagonal;
  const auto eliminating = [&](int j, double entry) { return sizes[j] > 0 ? entry * (entry / sizes[j]) : 0; };
  const auto hasMass = [&](int i) { return mass[i] > 0; };
  const auto lacksMass = [&](int i) { return mass[i] <= 0; };
  const auto lacksSize = [&](int i) { return sizes[i] == 0; };

  // Between two masses, the masses say how to share an entry that neither diagonal is large enough for.
  sizes = raised(matrix, halo, sizes, hasMass, [&](int i, int j, double entry) {
    if (square(entry) <= diagonal[i] * diagonal[j] || lacksMass(j)) return 0.0;
    return std::min(diagonal[j] > 0 ? eliminating(j, entry) : infinity, entry * std::sqrt(mass[i] / mass[j]));
  });
  // Rows without mass go by those with mass, and rows that have no size yet by any that have one.
  const auto unsized = [&] { return comm.total(std::count(sizes.begin(), sizes.begin() + matrix.rows(), 0.0)); };
  constexpr int mostRounds = 8;
  for (int round = 0; round < mostRounds; ++round) {
    const long long before = unsized();
    const auto isOpen = [&](int i) { return lacksSize(i) || (round == 0 && lacksMass(i)); };
    sizes = raised(matrix, halo, sizes, isOpen,
                   [&](int i, int j, double entry) { return lacksSize(i) || hasMass(j) ? eliminating(j, entry) : 0; });
    if (const long long after = unsized(); after == before || after == 0) break;
  }
  // What is left has nothing to go by but its units.
  if (unsized() > 0) {
    sizes = raised(matrix, halo, sizes, lacksSize, [](int /*i*/, int /*j*/, double entry) { return entry; });
  }
  // An entry between two rows without mass may still be too large for both.
  sizes = raised(matrix, halo, sizes, lacksMass, [&](int i, int j, double entry) {
    const bool exceeds = sizes[j] > 0 && square(entry) > sizes[i] * sizes[j];
    return exceeds ? entry * std::sqrt(sizes[i] / sizes[j]) : 0;
  });
  sizes.resize(matrix.rows());
  return sizes;
}

Scales measure(const SparsePair& matrices, const RowScales& rows, bool penaltiesInMass, const Comm& comm,
               const Exchange& halo) {
  const std::vector<RowSums> stiffnessSums = rowSums(matrices.stiffness, halo.extended(rows.stiffness));
  const std::vector<double> massSums = mapped(sequence(matrices.mass.rows()), [&](int i) {
    const auto first = matrices.mass.value.begin();
    return std::accumulate(first + matrices.mass.start[i], first + matrices.mass.start[i + 1], 0.0,
                           [](double sum, double entry) { return sum + std::abs(entry); });
  });
  const auto hasRatio = [&](int i) { return rows.mass[i] > 0 && std::isnormal(rows.stiffness[i] / rows.mass[i]); };
  Scales scales;
  std::vector<double> ratios;
  bool dominant = true;
  for (int i = 0; i < length(rows.mass); ++i) {
    scales.stiffnessNorm = std::max(scales.stiffnessNorm, stiffnessSums[i].plain);
    scales.massNorm = std::max(scales.massNorm, massSums[i]);
    dominant = dominant && massSums[i] <= 1.99 * rows.mass[i];
    if (hasRatio(i)) ratios.push_back(rows.stiffness[i] / rows.mass[i]);
  }
  scales.stiffnessNorm = comm.max(scales.stiffnessNorm);
  scales.massNorm = comm.max(scales.massNorm);
  if (scales.stiffnessNorm == 0) scales.stiffnessNorm = scales.massNorm;  // To go with the ratios of 1.
  scales.massDominant = !comm.any(!dominant);
  scales.massDefinite = scales.massDominant && !comm.any(std::count(massSums.begin(), massSums.end(), 0.0) > 0);
  double floor = 1;
  double lightest = infinity;
  for (int i = 0; i < length(rows.mass); ++i) {
    if (scales.massDefinite) floor = std::min(floor, 2 - massSums[i] / rows.mass[i]);
    lightest = std::min(lightest, rows.mass[i]);
  }
  scales.massFloor = scales.massDefinite ? comm.min(floor) : 0;
  lightest = comm.min(lightest);
  scales.massRange = lightest > 0 ? scales.massNorm / lightest : infinity;
  const auto turned = [penaltiesInMass](double ratio) { return penaltiesInMass && ratio > 0 ? 1 / ratio : ratio; };
  const double mean = turned(meanRatio(mapped(ratios, turned), comm));
  if (mean == 0) return scales;

  scales.typicalRatio = scales.smallestRatio = scales.largestRatio = mean;
  for (int i = 0; i < length(rows.mass); ++i) {
    if (!hasRatio(i) || rows.stiffness[i] / rows.mass[i] > masslessRatio * scales.typicalRatio) continue;
    scales.smallestRatio = std::min(scales.smallestRatio, rows.stiffness[i] / rows.mass[i]);
    scales.largestRatio = std::max(scales.largestRatio, stiffnessSums[i].balanced / rows.mass[i]);
  }
  scales.smallestRatio = comm.min(scales.smallestRatio);
  scales.largestRatio = comm.max(scales.largestRatio);
  const double ordinary = std::pow(10.0, ordinaryDecades);
  scales.typicalRatio = penaltiesInMass ? std::max(mean, scales.largestRatio / ordinary)
                                        : std::min(mean, ordinary * scales.smallestRatio);
  return scales;
}

}  // namespace RFDDES
