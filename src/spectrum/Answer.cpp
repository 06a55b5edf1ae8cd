#include "spectrum/Answer.hpp"

#include <algorithm>
#include <cmath>

#include "accuracy/Assessment.hpp"
#include "kernels/Bands.hpp"
#include "kernels/Lapack.hpp"
#include "spectrum/Drain.hpp"

namespace RFDDES {
namespace {

constexpr int sketchWidth = 8;

/// (I - C' C)^(-1/2): the least change that makes vectors orthonormal again after the parts C were removed.
Dense renormalisation(const View& removed, const Comm& comm) {
  const DenseEigenpairs pairs = symmetricEigenpairs(innerProducts(removed, removed), comm);
  std::vector<double> factors = pairs.values;
  for (double& factor : factors) factor = std::pow(std::max(1 - factor, epsilon), -0.25);
  const Dense half = transposed(pairs.vectors);
  scaleRows(half, factors);
  return innerProducts(half, half);
}

}  // namespace

Answer::Answer(const Problem& problem, const Accuracy& accuracy, const Delivery& delivery, bool joins, Report& report)
    : problem_(problem),
      input_(problem.input()),
      accuracy_(accuracy),
      delivery_(delivery),
      joins_(joins),
      report_(report),
      sketch_(zeros(joins_ ? input_.rows() : 0, sketchWidth)) {
  for (auto* list : {&report_.eigenvalues, &report_.residuals, &report_.errorEstimates}) list->clear();
  report_.reason.clear();
  report_.orthogonality = 0;
  report_.certifiedCount = report_.iterations = 0;
}

void Answer::add(Slice slice) {
  if (joins_) slice.moveToInput(input_.rows());
  if (input_.form.complex) slice.halve();
  if (delivery_.keeps == Keeps::slices) {
    if (joins_) join(slice, held_.empty() ? std::vector<Block>() : held_.back().modes.vectors.blocks());
    record(slice);
    hasDropped_ = !held_.empty();
    deliver(held_);
  }
  if (delivery_.keeps == Keeps::values) return record(slice);
  held_.push_back(std::move(slice));
}

bool Answer::joinHeld() {
  if (!joins_ || delivery_.keeps == Keeps::slices) return true;
  const bool failedBefore = hasFailed();
  joinOutward();
  return failedBefore || !hasFailed();
}

bool Answer::hasFailed() const {
  const auto fails = [](const Slice& slice) { return !slice.failure.empty(); };
  return input_.comm.any(!report_.reason.empty() || std::any_of(held_.begin(), held_.end(), fails));
}

void Answer::dropHeld() {
  held_.clear();
  fill(sketch_, 0);
}

void Answer::finish() {
  if (delivery_.keeps != Keeps::slices) {
    for (const Slice& slice : held_) record(slice);
  }
  deliver(held_);
  report_.converged = report_.reason.empty();
}

void Answer::record(const Slice& slice) {
  for (const int j : slice.wanted) {
    const double value = slice.modes.values[j];
    const Quality& quality = slice.qualities[j];
    report_.eigenvalues.push_back(input_.callersValue(value));
    report_.residuals.push_back(quality.backwardError);
    report_.errorEstimates.push_back(input_.callersError(value, quality.error + quality.rounding + quality.heldError));
  }
  report_.certifiedCount += slice.certified;
  report_.orthogonality = std::max(report_.orthogonality, slice.orthogonality);
  report_.iterations = std::max(report_.iterations, slice.iterations);
  if (report_.reason.empty()) report_.reason = slice.failure;
}

void Answer::joinOutward() {
  const auto magnitude = [&](int k) {
    double least = infinity;
    for (const double value : held_[k].modes.values) least = std::min(least, std::abs(value));
    return least;
  };
  std::vector<int> order = sequence(length(held_));
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return magnitude(a) < magnitude(b); });
  std::vector<Block> joined;
  for (const int k : order) {
    join(held_[k], joined);
    for (const Block& block : held_[k].modes.vectors.blocks()) joined.push_back(block);
  }
}

void Answer::join(Slice& slice, std::vector<Block> earlier) {
  const Metric metric = posed().metric();
  const int parts = input_.form.copies();
  Panels& vectors = slice.modes.vectors;
  std::vector<std::vector<int>> lists = overlapping(metric, earlier, vectors.blocks(), accuracy_.sparedOverlap());
  if (input_.auxiliary) {
    for (std::vector<int>& list : lists) list.push_back(length(earlier));
    earlier.emplace_back(*input_.auxiliary);
  }
  std::vector<int> starts{0};
  for (const Block& block : earlier) starts.push_back(starts.back() + parts * block.columns);
  const Dense removed = zeros(starts.back(), parts * vectors.columns());
  for (int b = 0, first = 0; b < length(lists); first += parts * vectors.blocks()[b++].columns) {
    std::vector<int> rows;
    for (const int k : lists[b]) {
      for (int row = starts[k]; row < starts[k + 1]; ++row) rows.push_back(row);
    }
    const Dense part = projectOut(metric, {picked(earlier, lists[b]), {}}, vectors.blocks()[b].write());
    addToRows(part, rows, removed.columnRange(first, part.columns));
  }
  if (square(largestMagnitude(removed)) * removed.rows > accuracy_.negligibleOverlap()) {
    transform(metric.field, vectors, renormalisation(removed, input_.comm), {});
  }

  const Dense overlaps = magnitudes(metric.field, metric.products(vectors.blocks(), metric.times(sketch_)));
  // Each overlap sums a row of X' M X with random signs, so it is several times the row's largest entry.
  slice.orthogonality = std::max(slice.orthogonality, largestMagnitude(overlaps));
  if (slice.failure.empty() && slice.orthogonality > overlapLimit()) {
    slice.failure = text("The eigenvectors are orthogonal only to ", slice.orthogonality, ".");
  }
  addCombination(1, vectors.blocks(), random_.signs(vectors.columns(), sketchWidth), sketch_);
  remeasure(slice);
}

double Answer::overlapLimit() const {
  return delivery_.keepsRows && hasDropped_ ? accuracy_.harmlessOverlap() : accuracy_.promisedOverlap();
}

void Answer::remeasure(Slice& slice) const {
  int first = 0;
  for (const Block& stored : slice.modes.vectors.blocks()) {
    const Pinned block = stored.read();
    const std::vector<double> errors =
        backwardErrors(posed(), problem_.pencil().given != nullptr, block, &slice.modes.values[first]);
    for (int j = 0; j < block.columns; ++j) {
      const double error = errors[j];
      slice.qualities[first + j].backwardError = error;
      if (slice.failure.empty() && !(error <= accuracy_.backwardError)) {
        slice.failure = text("Making the vectors orthogonal left a backward error of ", error, ".");
      }
    }
    first += block.columns;
  }
}

void Answer::deliver(std::vector<Slice>& slices) const {
  const bool inBatches = delivery_.keeps == Keeps::batches;
  std::vector<double> values;
  for (Slice& slice : slices) {
    const int first = length(values);
    for (const int j : slice.wanted) values.push_back(input_.callersValue(slice.modes.values[j]));
    if (!inBatches) continue;
    Drain drain(slice, input_);
    for (auto begin = values.begin() + first; begin != values.end();) {
      const auto end = begin + std::min<std::ptrdiff_t>(panelWidth, values.end() - begin);
      delivery_.deliver({std::exchange(begin, end), end}, [&](const View& target) { drain.fill(target); });
    }
  }
  const auto fillAll = [&](const View& target) {
    int first = 0;
    for (Slice& slice : slices) {
      const int rows = input_.form.copies() * length(slice.wanted);
      Drain(slice, input_).fill(target.rowRange(first, rows));
      first += rows;
    }
  };
  if (!inBatches && !values.empty()) delivery_.deliver(values, fillAll);
  slices.clear();
}

}  // namespace RFDDES
