#include "spectrum/ShiftedSolve.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"
#include "counting/LoadCounter.hpp"

namespace RFDDES {
namespace {

/// Collective. The solution for our pencil, with iterative refinement, since a factor is trusted up to a backward error
/// of 1e-9. Rows that are held stay at zero.
Dense refinedSolution(const Problem& problem, const ShiftedFactor& factor, const View& loads) {
  const RowPencil& input = problem.input();
  const SplitPencil& pencil = problem.pencil();
  const double shift = factor.inertia.shift;
  const std::vector<double> sizes = mapped(input.rowScales.weights(1, shift), square);
  const std::vector<double> inverses = mapped(sizes, [](double size) { return 1 / size; });
  Dense x = zeros(loads.rows, loads.columns);
  const Dense residual = clone(loads);
  constexpr double stable = 30 * epsilon;
  double error = infinity;
  for (double before = infinity; error > stable && error <= before / 2;) {
    for (const int row : input.held) fill(residual.rowRange(row, 1), 0);
    const Dense step = zeros(pencil.rows(), x.columns);
    pencil.decomposition.toInput.addBack(residual, step);
    factor.solve(step);
    pencil.decomposition.toInput.fetch(step, residual);
    add(1, residual, x);
    problem.posed().apply({-1, shift}, x, residual);
    add(1, loads, residual);
    const std::vector<double> squares = globalDots(input.comm, residual, residual, inverses.data());
    const std::vector<double> scales = globalDots(input.comm, x, x, sizes.data());
    before = std::min(std::exchange(error, 0), 1.0);
    for (int j = 0; j < x.columns; ++j) error = std::max(error, squares[j] > 0 ? std::sqrt(squares[j] / scales[j]) : 0);
  }
  constexpr double solved = 1e-10;
  if (error <= solved + (pencil.given ? pencil.given->reactionError : 0)) return x;
  throw InputError("The shifted system has no solution: a load acts on a part with neither stiffness nor mass.");
}

}  // namespace

void solveShifted(Problem& problem, double shift, const View& x, Monitor& monitor) {
  const RowPencil& input = problem.input();
  // K - lambda G = lambda (-G - nu K)
  const double least = negligibleLoad / input.scales.largestRatio;
  const double given = input.inOurUnits(shift);
  const double ours = input.form.buckling ? -1 / (std::abs(given) > least ? given : least) : given;
  const Shifts::Factor factor = problem.withPivotingIfNeeded(monitor, [&] {
    return monitor.phase("RFDDES::Shifted::factor", [&] {
      const Counter::Attempt attempt =
          problem.shifts().withFactors(Shifts::Use::solve, [&] { return problem.shifts().tryCount(ours); });
      if (attempt.needsPivoting) throw UnstableDecomposition();
      if (!attempt.result)
        throw InputError(
            text("The shift ", shift, " is an eigenvalue to rounding, so the shifted matrix is singular."));
      return problem.shifts().factorNear(ours, problem.shifts().stepOff(ours, 0));
    });
  });

  // The rows of the supports are in other units, and the multipliers lack the force of the springs along them.
  const Dense springs = selectRows(x, input.supports);
  scaleRows(springs, input.supportSprings);
  std::vector<double> units(x.rows, 1);
  for (int k = 0; k < length(input.supports); ++k) units[input.supports[k]] = input.supportUnits[k] / ours;
  scaleRows(x, units);
  copy(monitor.phase("RFDDES::Shifted::solve", [&] { return refinedSolution(problem, *factor, x); }), x);
  scaleRows(x, units);
  scale(x, square(input.vectorUnit) * (input.form.buckling ? -ours : 1 / input.valueUnit));
  addToRows(springs, input.supports, x);
}

}  // namespace RFDDES
