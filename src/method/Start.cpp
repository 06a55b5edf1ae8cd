#include "method/Start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace RFDDES {
namespace {

/// Collective. Scales the vectors to unit mass, gives them their Rayleigh quotients, and marks those whose quotients
/// mean nothing.
///
/// A step of Jacobi's iteration would lower a quotient by about r' D^-1 r. That is a fifth of it for a random vector,
/// and a few ten-thousandths after the stiffness has changed by some percent.
std::vector<bool> measure(const InputRows& rows, Start& start) {
  const RowPencil& input = rows.input;
  Modes& modes = start.modes;
  constexpr double roughest = 0.02;
  std::vector<double> errors;
  double largest = 0;
  for (const Block& stored : modes.vectors.blocks()) {
    const Pinned x = stored.write();
    const Dense weighted = rows.metric().times(x);
    const Dense residual(x.rows, x.columns);
    rows.apply(stiffnessOnly, x, residual);
    const std::vector<double> masses = globalDots(input.comm, x, weighted);
    const std::vector<double> energies = globalDots(input.comm, x, residual);
    const std::vector<int> columns = sequence(x.columns);
    const auto values = mapped(columns, [&](int j) { return masses[j] > 0 ? energies[j] / masses[j] : 0; });
    for (const double value : values) largest = std::max(largest, std::abs(value));
    scaleColumns(weighted, values);
    add(-1, weighted, residual);
    const auto inverses = mapped(input.rowScales.weights(1, largest), [](double weight) { return 1 / square(weight); });
    std::vector<double> squares = globalDots(input.comm, residual, residual, inverses.data());
    for (const int j : columns) errors.push_back(masses[j] > 0 ? squares[j] / masses[j] : infinity);
    scaleColumns(x, mapped(columns, [&](int j) { return masses[j] > 0 ? 1 / std::sqrt(masses[j]) : 0; }));
    modes.values.insert(modes.values.end(), values.begin(), values.end());
  }
  return mapped(errors, [&](double error) {
    const double relative = error / largest;
    start.error = std::max(start.error, std::sqrt(relative < roughest ? relative : roughest));
    return !(relative < roughest && std::isfinite(largest));
  });
}

}  // namespace

Start Start::fromVectors(const InputRows& rows, Panels vectors) {
  Start start;
  start.modes.vectors = std::move(vectors);
  start.modes.extract(measure(rows, start));
  start.estimates = forEachPart(rows.pencil.field, start.modes.values);
  return start;
}

Start Start::fromAnswer(const InputRows& rows, Panels vectors, std::vector<double> values) {
  Start start;
  start.modes.vectors = std::move(vectors);
  // A change of shape strains the old modes of a shell, which swamps their quotients. One solve removes that.
  const std::vector<bool> isRough = measure(rows, start);
  for (int j = 0; j < start.modes.size(); ++j) {
    if (!isRough[j]) values[j] = start.modes.values[j];
    start.modes.values[j] = values[j];
  }
  start.estimates = forEachPart(rows.pencil.field, values);
  return start;
}

Modes Start::take(const SplitPencil& pencil, const Subinterval& subinterval) {
  Modes inside = modes.extract(mapped(modes.values, [&](double value) { return subinterval.contains(value); }));
  for (Block& block : std::exchange(inside.vectors, pencil.noVectors()).release()) {
    Dense moved = zeros(pencil.rows(), block.columns);
    pencil.decomposition.toInput.addBack(std::move(block).take(), moved);
    inside.vectors.append(std::move(moved));
  }
  return inside;
}

}  // namespace RFDDES
