#include "pencil/ComplexPencil.hpp"

#include <stdexcept>
#include <utility>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

Panels withRows(Panels vectors, const std::vector<int>& rows) {
  for (Block& block : vectors.release()) vectors.append(selectRows(std::move(block).take(), rows));
  return vectors;
}

}  // namespace

std::optional<ComplexPencil> ComplexPencil::on(const RowPencil& input, const SplitPencil& real) {
  if (!input.form.complex || !real.scales.massDefinite) return std::nullopt;
  const std::vector<int> numbers = inputNumbers(input, real.decomposition);
  const std::vector<int> order = orderBy(length(numbers), [&](int row) { return numbers[row]; });
  std::vector<int> imaginaryRows(order.size(), -1);
  for (int k = 1; k < length(order); k += 2) {
    if (numbers[order[k - 1]] / 2 == numbers[order[k]] / 2) imaginaryRows[order[k - 1]] = order[k];
  }
  std::vector<int> rows;
  for (int row = 0; row < length(order); ++row) {
    if (imaginaryRows[row] >= 0) rows.insert(rows.end(), {row, imaginaryRows[row]});
  }
  if (input.comm.any(rows.size() < order.size())) return std::nullopt;
  return ComplexPencil(real, std::move(rows));
}

ComplexPencil::ComplexPencil(const Pencil& real, std::vector<int> realRows)
    : Pencil(real), real_(real), realRows_(std::move(realRows)), places_(inverse(realRows_)) {
  field = Field::complex;
  massDiagonal = picked(massDiagonal, realRows_);
}

void ComplexPencil::apply(const Mix& mix, const View& x, const View& y) const {
  copyRows(real_.times(mix, toReal(x)), realRows_, y);
}

Pencil::Attempt ComplexPencil::tryFactor(double /*shift*/) const {
  throw std::logic_error("The owner of the shifts factors the real pencil.");
}

void ComplexPencil::solve(const ShiftedFactor& factor, const View& x) const {
  const Dense moved = toReal(x);
  factor.solve(moved);
  copyRows(moved, realRows_, x);
}

Panels ComplexPencil::toReal(Panels vectors) const {
  return withRows(std::move(vectors), places_);
}

Panels ComplexPencil::fromReal(Panels vectors) const {
  return withRows(std::move(vectors), realRows_);
}

Modes ComplexPencil::doubled(Modes modes) const {
  Modes both{{}, noVectors()};
  auto value = modes.values.begin();
  for (Block& stored : modes.vectors.release()) {
    const Dense block = std::move(stored).take();
    for (int part = 0; part < 2; ++part, turn(block)) {
      both.values.insert(both.values.end(), value, value + block.columns);
      both.vectors.append(toReal(block));
    }
    value += block.columns;
  }
  return both;
}

}  // namespace RFDDES
