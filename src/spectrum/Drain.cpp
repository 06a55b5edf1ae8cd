#include "spectrum/Drain.hpp"

#include <algorithm>

namespace RFDDES {

Drain::Drain(Slice& slice, const RowPencil& input)
    : slice_(slice),
      input_(input),
      store_(slice.modes.vectors.store()),
      blocks_(slice.modes.vectors.release()),
      places_(slice.modes.size(), -1) {
  for (int k = 0; k < length(slice.wanted); ++k) places_[slice.wanted[k]] = k;
  for (const Block& block : blocks_) starts_.push_back(starts_.back() + block.columns);
}

void Drain::fill(const View& target) {
  const int parts = input_.form.copies();
  const int end = next_ + target.rows / parts;
  Tenant filled(store_, 0, Tenant::Kind::vectors);
  for (int b = 0; b < length(blocks_); ++b) {
    std::vector<int> columns;
    std::vector<int> targetRows;
    bool neededLater = false;
    for (int j = starts_[b]; j < starts_[b + 1]; ++j) {
      neededLater = neededLater || places_[j] >= end;
      if (places_[j] < next_ || places_[j] >= end) continue;
      columns.push_back(j - starts_[b]);
      targetRows.push_back(parts * (places_[j] - next_));
    }
    if (length(columns) == blocks_[b].columns) {
      write(blocks_[b].read(), target, targetRows);
    } else if (!columns.empty()) {
      write(selectColumns(blocks_[b].read(), columns), target, targetRows);
    }
    if (!neededLater) blocks_[b] = {};
    filled.grow(sizeof(double) * static_cast<double>(target.columns) * parts * length(columns));
  }
  next_ = end;
}

void Drain::write(View source, const View& target, const std::vector<int>& targetRows) {
  if (slice_.toInput != nullptr) {
    if (fetched_.columns < source.columns) fetched_ = Dense(input_.rows(), source.columns);
    slice_.toInput->fetch(source, fetched_.columnRange(0, source.columns));
    source = fetched_.columnRange(0, source.columns);
  }
  constexpr int tile = 128;
  const int parts = input_.form.copies();
  const int rows = input_.unknowns() / parts;
  const double factor = input_.vectorUnit;
  Strips(rows, parts * source.columns, tile).forEach([&](int first, int height) {
    for (int top = first; top < first + height; top += tile) {
      const int bottom = std::min(rows, top + tile);
      for (int part = 0; part < parts; ++part) {
        for (int j = 0; j < source.columns; ++j) {
          double* vector = target.row(targetRows[j] + part);
          for (int i = top; i < bottom; ++i) vector[i] = factor * source(parts * i + part, j);
        }
      }
    }
  });
  for (int j = 0; j < source.columns; ++j) {
    const double value = slice_.modes.values[slice_.wanted[next_ + targetRows[j] / parts]];
    for (int k = 0; k < length(input_.supports); ++k) {
      const int row = input_.supports[k];
      target(targetRows[j] + row % parts, row / parts) *= input_.supportUnits[k] / value;
    }
  }
}

}  // namespace RFDDES
