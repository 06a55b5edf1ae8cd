#include "spectrum/Answer.hpp"

#include <algorithm>
#include <cmath>

#include "support/Lapack.hpp"

namespace RFDDES {
namespace {

constexpr int sketchWidth = 8;

Metric metricOf(const RowPencil& input) {
  return {input.comm, [&input](const View& x, const View& y) { input.apply(massOnly, x, y); }};
}

/// (I - C' C)^(-1/2): the least change that makes vectors orthonormal again after the parts C were removed.
Dense renormalisation(const View& removed, const Comm& comm) {
  const DenseEigenpairs pairs = symmetricEigenpairs(innerProducts(removed, removed), comm);
  std::vector<double> factors = pairs.values;
  for (double& factor : factors) factor = std::pow(std::max(1 - factor, epsilon), -0.25);
  const Dense half = transposed(pairs.vectors);
  scaleRows(half, factors);
  return innerProducts(half, half);
}

/// Writes each wanted vector of the slice, times `factor`, to its row of `target`, freeing the slice as it goes.
void write(Slice& slice, int rows, double factor, const View& target) {
  std::vector<double*> targets(slice.modes.size(), nullptr);
  for (int k = 0; k < length(slice.wanted); ++k) targets[slice.wanted[k]] = target.row(k);
  auto next = targets.begin();
  const Dense fetched(slice.toInput != nullptr ? rows : 0, panelWidth);
  for (Dense& block : slice.modes.vectors.release()) {
    for (int first = 0; first < block.columns; first += panelWidth) {
      View source = block.columnRange(first, std::min(panelWidth, block.columns - first));
      if (slice.toInput != nullptr) {
        slice.toInput->fetch(source, fetched.columnRange(0, source.columns));
        source = fetched.columnRange(0, source.columns);
      }
      constexpr int tile = 128;
      for (int top = 0; top < rows; top += tile) {
        const int bottom = std::min(rows, top + tile);
        for (int j = 0; j < source.columns; ++j) {
          double* vector = next[j];
          for (int i = top; vector != nullptr && i < bottom; ++i) vector[i] = factor * source(i, j);
        }
      }
      next += source.columns;
    }
    block = Dense();
  }
}

}  // namespace

Answer::Answer(const RowPencil& input, const Request& request, const Accuracy& accuracy, const Delivery& delivery,
               bool sliced, Report& report)
    : input_(input),
      request_(request),
      accuracy_(accuracy),
      delivery_(delivery),
      sliced_(sliced && delivery.kind != Delivery::Kind::none),
      report_(report),
      sketch_(zeros(sliced_ ? input.rows() : 0, sketchWidth)) {
  report_.certifiedCount = 0;
}

void Answer::add(Slice slice) {
  if (request_.smallest) {
    slice.certified = std::min(slice.certified, *request_.smallest - report_.certifiedCount);
    slice.wanted.resize(std::min<std::size_t>(slice.wanted.size(), slice.certified));
  }
  if (sliced_) {
    slice.moveToInput(input_.rows());
    orthogonaliseToEarlier(slice);
    remeasure(slice);
  }
  for (const int j : slice.wanted) {
    report_.eigenvalues.push_back(slice.modes.values[j] * input_.valueUnit);
    report_.residuals.push_back(slice.qualities[j].backwardError);
    report_.errorEstimates.push_back((slice.qualities[j].error + slice.qualities[j].rounding) * input_.valueUnit);
  }
  report_.certifiedCount += slice.certified;
  report_.orthogonality = std::max(report_.orthogonality, slice.orthogonality);
  report_.iterations = std::max(report_.iterations, slice.iterations);
  if (report_.reason.empty()) report_.reason = slice.failure;

  if (delivery_.kind == Delivery::Kind::bySlice) deliver(held_);
  if (delivery_.kind != Delivery::Kind::none) held_.push_back(std::move(slice));
}

void Answer::finish() {
  deliver(held_);
  report_.converged = report_.reason.empty();
}

void Answer::orthogonaliseToEarlier(Slice& slice) {
  const Metric metric = metricOf(input_);
  Basis earlier;
  for (const Slice& other : held_) {
    for (const View& block : other.modes.vectors.views()) earlier.blocks.push_back(block);
  }
  Panels& vectors = slice.modes.vectors;
  const Dense removed(columnCount(earlier.blocks), vectors.columns());
  int first = 0;
  for (const Dense& block : vectors.blocks()) {
    copy(projectOut(metric, earlier, block), removed.columnRange(first, block.columns));
    first += block.columns;
  }
  if (square(largestMagnitude(removed)) * removed.rows > accuracy_.orthogonality() / 100) {
    vectors.transform(renormalisation(removed, input_.comm));
  }

  const Dense overlaps = innerProducts(vectors.views(), metric.times(sketch_));
  input_.comm.sum(overlaps.data, static_cast<std::size_t>(overlaps.rows) * sketchWidth);
  // Each overlap sums a row of X' M X with random signs, so it is several times the row's largest entry.
  slice.orthogonality = std::max(slice.orthogonality, largestMagnitude(overlaps));
  if (slice.failure.empty() && slice.orthogonality > accuracy_.orthogonality()) {
    slice.failure = text("Eigenvectors of different slices are orthogonal only to ", slice.orthogonality, ".");
  }
  addCombination(1, vectors.views(), random_.signs(vectors.columns(), sketchWidth), sketch_);
}

void Answer::remeasure(Slice& slice) const {
  int first = 0;
  for (const Dense& block : slice.modes.vectors.blocks()) {
    const auto values = slice.modes.values.begin() + first;
    const Dense weighted = metricOf(input_).times(block);
    scaleColumns(weighted, {values, values + block.columns});
    const Dense residual(block.rows, block.columns);
    input_.apply(stiffnessOnly, block, residual);
    RFDDES::add(-1, weighted, residual);
    std::vector<double> residuals = columnDots(residual, residual);
    std::vector<double> lengths = columnDots(block, block);
    input_.comm.sum(residuals);
    input_.comm.sum(lengths);
    for (int j = 0; j < block.columns; ++j) {
      const double error = backwardError(input_.scales, values[j], residuals[j], lengths[j]);
      slice.qualities[first + j].backwardError = error;
      if (slice.failure.empty() && !(error <= accuracy_.backwardError)) {
        slice.failure = text("Joining the slices left a backward error of ", error, ".");
      }
    }
    first += block.columns;
  }
}

void Answer::deliver(std::vector<Slice>& slices) const {
  std::vector<double> values;
  for (const Slice& slice : slices) {
    for (const int j : slice.wanted) values.push_back(slice.modes.values[j] * input_.valueUnit);
  }
  const auto fill = [&](const View& target) {
    int first = 0;
    for (Slice& slice : slices) {
      write(slice, input_.rows(), input_.vectorUnit, target.rowRange(first, length(slice.wanted)));
      first += length(slice.wanted);
    }
  };
  if (!values.empty()) delivery_.deliver(values, fill);
  slices.clear();
}

}  // namespace RFDDES
