#include "setup/NullSpace.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "amesos2/NullPivots.hpp"
#include "setup/NullSampler.hpp"
#include "shifts/Counter.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::vector<double> squaredRowLengths(const View& basis) {
  const Dense rows = transposed(basis);
  return columnDots(rows, rows);
}

/// Both rows of each complex unknown that has one listed. Holding one alone would split the pairs of eigenvalues.
std::vector<int> wholeUnknowns(const std::vector<int>& rows, const Form& form) {
  std::vector<int> all = rows;
  for (int k = 0; form.complex && k < length(rows); ++k) all.push_back(rows[k] ^ 1);
  sortUnique(all);
  return all;
}

/// One row for each direction in the span of some vectors, by QR with pivoting.
std::vector<int> pivotRows(const RowPencil& input, const View& vectors) {
  const Comm& comm = input.comm;
  constexpr double dependent = 0.01;
  const Dense basis =
      input.form.complex ? orthonormalise(euclidean(comm), {}, withTurned(vectors), dependent).vectors : clone(vectors);
  const int parts = input.form.copies();
  std::vector<int> rows;
  for (int k = 0; k + parts <= basis.columns; k += parts) {
    const std::vector<double> lengths = squaredRowLengths(basis);
    const auto own = std::max_element(lengths.begin(), lengths.end());
    const double longest = comm.max(own != lengths.end() ? *own : 0);
    const auto owner = static_cast<int>(comm.min(own != lengths.end() && *own == longest ? comm.rank() : comm.size()));
    // The two rows of a complex unknown are orthogonal, and equally long.
    const Dense pivot(parts, basis.columns);
    if (owner == comm.rank())
      copy(basis.rowRange(rows.emplace_back((own - lengths.begin()) / parts * parts), parts), pivot);
    comm.broadcastBytes(pivot.data, sizeof(double) * parts * pivot.columns, owner);
    multiply(-1 / longest, product(basis, transposed(pivot)), Op::plain, pivot, Op::plain, 1, basis);
  }
  return wholeUnknowns(rows, input.form);
}

/// Collective. The rows of this rank where eliminating K with pivoting meets nothing above `threshold`.
std::vector<int> nullPivotRows(const RowPencil& input, double sigma, const std::vector<double>& weights,
                               double threshold) {
  std::vector<Entry> entries;
  for (const auto& [matrix, factor] : {std::pair{&input.matrices.stiffness, 1.0}, {&input.matrices.mass, sigma}}) {
    for (int i = 0; i < input.rows(); ++i) {
      for (Offset k = matrix->start[i]; k < matrix->start[i + 1]; ++k) {
        const int j = matrix->index[k];
        if (input.globalNumber(j) > input.globalNumber(i)) continue;
        entries.push_back(
            {input.globalNumber(i), input.globalNumber(j), factor * matrix->value[k] / weights[i] / weights[j]});
      }
    }
  }
  std::vector<std::vector<int>> owned(input.comm.size());
  for (const int row : nullPivots(input.comm, input.size(), entries, threshold)) {
    const int owner = ownerOf(input.offsets, row);
    owned[owner].push_back(row - input.offsets[owner]);
  }
  return input.comm.exchange(std::move(owned))[0];
}

/// Collective. A column on the rows of the pencil, with 1 for the listed rows of the input.
Dense marked(const RowPencil& input, const SplitPencil& pencil, const std::vector<int>& rows) {
  const Dense onInput = zeros(input.rows(), 1);
  for (const int i : rows) onInput(i, 0) = 1;
  Dense result = zeros(pencil.rows(), 1);
  pencil.decomposition.toInput.addBack(onInput, result);
  return result;
}

/// Collective. Rows for the null vectors of a sample, or for all of them at once if it shows only some. `basis` has the
/// rows of the input.
std::vector<int> rowsFor(const RowPencil& input, const SplitPencil& pencil, const NullSampler& sampler,
                         const View& basis) {
  const Comm& comm = input.comm;
  // With more null vectors than columns, rounding may still spoil one or two.
  if (basis.columns < nullSamples - 2) return pivotRows(input, basis);

  std::vector<double> weights = pencil.decomposition.toInput.extended(sampler.weights());
  weights = input.halo.extended(std::vector(weights.begin() + pencil.rows(), weights.end()));
  const std::vector<double> lengths = squaredRowLengths(basis);
  const double longest = comm.max(lengths.empty() ? 0 : *std::max_element(lengths.begin(), lengths.end()));
  // A pivot gathers the rounding of all rows of its vector, so the threshold rises until it finds more than the sample.
  // A small pivot on a row where the sample vanishes belongs to something soft, not null.
  constexpr double vanishing = 1e-6;
  constexpr double softest = 1e-3;
  for (const double multiple : {10.0, 1e3}) {
    std::vector<int> rows =
        nullPivotRows(input, sampler.sigma(), weights, std::min(softest, multiple * sampler.tolerance()));
    rows.erase(std::remove_if(rows.begin(), rows.end(), [&](int i) { return lengths[i] < vanishing * longest; }),
               rows.end());
    rows = wholeUnknowns(rows, input.form);
    if (comm.total(length(rows)) < basis.columns) continue;
    // One small pivot can spoil the next. The rows that are dropped for that get their turn in a later round.
    const Dense forces(input.rows(), nullSamples);
    pencil.decomposition.toInput.fetch(sampler.reactions(marked(input, pencil, rows)), forces);
    const auto resists = [&, parts = input.form.copies()](int i) {
      return !(largestMagnitude(forces.rowRange(i / parts * parts, parts)) <= std::sqrt(sampler.tolerance()));
    };
    rows.erase(std::remove_if(rows.begin(), rows.end(), resists), rows.end());
    if (comm.total(length(rows)) >= basis.columns) return rows;
    break;
  }
  return pivotRows(input, basis);
}

/// Collective.
NullRows rowsOfSample(const RowPencil& input, const SplitPencil& pencil, const NullSampler& sampler,
                      const NullSample& sample) {
  const Dense basis(input.rows(), sample.null.columns);
  pencil.decomposition.toInput.fetch(sample.null, basis);
  const std::vector<double> lengths = squaredRowLengths(basis);
  NullRows found{rowsFor(input, pencil, sampler, basis), sample.residual};
  for (const int i : found.rows) found.spread = std::max(found.spread, 1 / std::sqrt(lengths[i]));
  found.spread = input.comm.max(found.spread);
  return found;
}

/// Collective.
NullRows rowsWithout(const Dense& leftOut, const RowPencil& input, const SplitPencil& pencil) {
  // K shows both matrices only on rows whose ratio is near sigma. The vectors say which other shifts are worth a try.
  constexpr double sameScale = 30;
  constexpr int mostShifts = 8;
  std::vector<double> ratios{pencil.scales.typicalRatio};
  std::optional<std::pair<NullSampler, NullSample>> best;
  for (int k = 0; k < std::min(length(ratios), mostShifts); ++k) {
    const NullSampler sampler(pencil, jitter * ratios[k], leftOut);
    NullSample sample = sampler.draw();
    for (const double ratio : sample.otherRatios) {
      const auto serves = [&](double tried) {
        return ratio < sameScale * tried && jitter * tried <= mostOutweighed * ratio;
      };
      if (std::none_of(ratios.begin(), ratios.end(), serves)) ratios.push_back(ratio);
    }
    const bool isClean = sample.null.columns > 0 && sample.otherRatios.empty();
    if (sample.null.columns > (best ? best->second.null.columns : 0)) best.emplace(sampler, std::move(sample));
    if (isClean) break;
  }
  return best ? rowsOfSample(input, pencil, best->first, best->second) : NullRows{};
}

}  // namespace

NullRows rowsToHold(const RowPencil& input, const SplitPencil& pencil) {
  // A constraint is M times a vector. If M is a stiffness, cancellation has magnified its rounding in there, so that a
  // null vector would seem to violate it.
  if (input.form.buckling && input.form.constraints > 0) {
    const auto constraints = mapped(sequence(input.multipliers), [&](int k) { return input.unknowns() + k; });
    NullRows found = rowsWithout(marked(input, pencil, constraints), input, pencil);
    if (input.comm.any(!found.rows.empty())) return found;
  }
  return rowsWithout(zeros(pencil.rows(), 1), input, pencil);
}

}  // namespace RFDDES
