#include "spectrum/Answer.hpp"

#include <algorithm>
#include <cmath>

#include "accuracy/Assessment.hpp"
#include "kernels/Lapack.hpp"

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

/// Takes the wanted vectors out of a slice in order, and frees each block once it has given its last.
class Drain {
 public:
  Drain(Slice& slice, const RowPencil& input)
      : slice_(slice), input_(input), blocks_(slice.modes.vectors.release()), places_(slice.modes.size(), -1) {
    for (int k = 0; k < length(slice.wanted); ++k) places_[slice.wanted[k]] = k;
    for (const Dense& block : blocks_) starts_.push_back(starts_.back() + block.columns);
  }

  /// Writes the next vectors to the rows of `target`.
  void fill(const View& target) {
    const int end = next_ + target.rows;
    for (int b = 0; b < length(blocks_); ++b) {
      std::vector<int> columns;
      std::vector<double*> vectors;
      bool neededLater = false;
      for (int j = starts_[b]; j < starts_[b + 1]; ++j) {
        neededLater = neededLater || places_[j] >= end;
        if (places_[j] < next_ || places_[j] >= end) continue;
        columns.push_back(j - starts_[b]);
        vectors.push_back(target.row(places_[j] - next_));
      }
      if (!columns.empty())
        write(length(columns) == blocks_[b].columns ? View(blocks_[b]) : View(selectColumns(blocks_[b], columns)),
              vectors);
      if (!neededLater) blocks_[b] = Dense();
    }
    next_ = end;
  }

 private:
  void write(View source, const std::vector<double*>& vectors) {
    const int rows = input_.rows();
    if (slice_.toInput != nullptr) {
      if (fetched_.columns < source.columns) fetched_ = Dense(rows, source.columns);
      slice_.toInput->fetch(source, fetched_.columnRange(0, source.columns));
      source = fetched_.columnRange(0, source.columns);
    }
    constexpr int tile = 128;
    const double factor = input_.vectorUnit;
    Strips(rows, source.columns, tile).forEach([&](int first, int height) {
      for (int top = first; top < first + height; top += tile) {
        const int bottom = std::min(rows, top + tile);
        for (int j = 0; j < source.columns; ++j) {
          double* vector = vectors[j];
          for (int i = top; i < bottom; ++i) vector[i] = factor * source(i, j);
        }
      }
    });
  }

  const Slice& slice_;
  const RowPencil& input_;
  std::vector<Dense> blocks_;
  std::vector<int> starts_{0};
  std::vector<int> places_;  ///< Of each column in the answer, or -1.
  int next_ = 0;
  Dense fetched_;
};

}  // namespace

Answer::Answer(const Problem& problem, const Accuracy& accuracy, const Delivery& delivery, bool sliced, Report& report)
    : input_(problem.input()),
      given_(problem.pencil().given),
      accuracy_(accuracy),
      delivery_(delivery),
      sliced_(sliced && delivery.kind != Delivery::Kind::none),
      report_(report),
      sketch_(zeros(sliced_ ? input_.rows() : 0, sketchWidth)) {
  report_.certifiedCount = 0;
}

void Answer::add(Slice slice) {
  if (sliced_) slice.moveToInput(input_.rows());
  if (delivery_.kind == Delivery::Kind::bySlice) {
    if (sliced_) join(slice, {held_.empty() ? std::vector<View>() : held_.back().modes.vectors.views(), {}});
    record(slice);
    deliver(held_);
  }
  if (delivery_.kind == Delivery::Kind::none) return record(slice);
  held_.push_back(std::move(slice));
}

void Answer::finish() {
  if (delivery_.kind != Delivery::Kind::bySlice) {
    if (sliced_) joinOutward();
    for (const Slice& slice : held_) record(slice);
  }
  deliver(held_);
  report_.converged = report_.reason.empty();
}

void Answer::record(const Slice& slice) {
  for (const int j : slice.wanted) {
    report_.eigenvalues.push_back(slice.modes.values[j] * input_.valueUnit);
    report_.residuals.push_back(slice.qualities[j].backwardError);
    report_.errorEstimates.push_back((slice.qualities[j].error + slice.qualities[j].rounding) * input_.valueUnit);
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
  Basis joined;
  for (const int k : order) {
    join(held_[k], joined);
    for (const View& block : held_[k].modes.vectors.views()) joined.blocks.push_back(block);
  }
}

void Answer::join(Slice& slice, const Basis& earlier) {
  const Metric metric = metricOf(input_);
  Panels& vectors = slice.modes.vectors;
  const Dense removed(columnCount(earlier.blocks), vectors.columns());
  int first = 0;
  for (const Dense& block : vectors.blocks()) {
    copy(projectOut(metric, earlier, block), removed.columnRange(first, block.columns));
    first += block.columns;
  }
  if (square(largestMagnitude(removed)) * removed.rows > accuracy_.negligibleOverlap()) {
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
  remeasure(slice);
}

void Answer::remeasure(Slice& slice) const {
  int first = 0;
  for (const Dense& block : slice.modes.vectors.blocks()) {
    const std::vector<double> errors =
        backwardErrors(given_ ? *given_ : input_, given_ != nullptr, block, &slice.modes.values[first]);
    for (int j = 0; j < block.columns; ++j) {
      const double error = errors[j];
      slice.qualities[first + j].backwardError = error;
      if (slice.failure.empty() && !(error <= accuracy_.backwardError)) {
        slice.failure = text("Joining the slices left a backward error of ", error, ".");
      }
    }
    first += block.columns;
  }
}

void Answer::deliver(std::vector<Slice>& slices) const {
  const bool inBatches = delivery_.kind == Delivery::Kind::byBatch;
  std::vector<double> values;
  for (Slice& slice : slices) {
    const int first = length(values);
    for (const int j : slice.wanted) values.push_back(slice.modes.values[j] * input_.valueUnit);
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
      Drain(slice, input_).fill(target.rowRange(first, length(slice.wanted)));
      first += length(slice.wanted);
    }
  };
  if (!inBatches && !values.empty()) delivery_.deliver(values, fillAll);
  slices.clear();
}

}  // namespace RFDDES
