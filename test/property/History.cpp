#include "property/History.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"
#include "property/Dice.hpp"

namespace RFDDES::Test {
namespace {

/// Multiplies the rows and the columns of each unknown by its factor, which keeps the inertia of a matrix.
void rescale(Entries& entries, const std::vector<double>& factors, int copies) {
  for (Entry& e : entries) e.value *= factors[e.row / copies] * factors[e.column / copies];
}

/// The same problem a step earlier in a design loop, which may have been a leap.
Posed changed(Posed posed, Dice& dice) {
  Model& model = posed.model;
  const int copies = posed.complex ? 2 : 1;
  const int unknowns = model.size / copies;
  const double size = dice.chance(0.1) ? 0 : dice.decades(-10, -0.5);
  const auto nearOne = [&] {
    return mapped(sequence(unknowns), [&](int /*i*/) { return 1 + size * (2 * dice.uniform() - 1); });
  };
  std::vector<double> factors = nearOne();
  // A part that was far stiffer or softer sends modes through the spectrum, from above and from below.
  const double leap = dice.chance(0.25) ? dice.decades(-1.5, 1.5) : 1;
  const double share = dice.uniform();
  for (double& factor : factors) factor *= dice.chance(share) ? leap : 1;
  rescale(model.stiffness, factors, copies);
  if (dice.chance(0.5)) rescale(model.mass, dice.chance(0.5) ? nearOne() : factors, copies);
  if (dice.chance(0.1)) rescale(model.stiffness, std::vector(unknowns, dice.decades(-3, 3)), copies);

  // One unknown has lost its couplings, or two have gained one.
  const int i = dice.below(unknowns);
  const int j = dice.below(unknowns);
  const auto couples = [&](const Entry& e) { return (e.row / copies == i) != (e.column / copies == i); };
  if (dice.chance(0.15)) {
    for (Entries* entries : {&model.stiffness, &model.mass}) {
      for (Entry& e : *entries) e.value = couples(e) ? 0 : e.value;
    }
  } else if (dice.chance(0.15) && i != j) {
    const Dense a = denseOf(model.stiffness, model.size);
    const double link = 1e-6 * std::sqrt(std::abs(a(copies * i, copies * i) * a(copies * j, copies * j)));
    for (int part = 0; part < copies; ++part) addSymmetric(model.stiffness, copies * i + part, copies * j + part, link);
  }
  return posed;
}

/// From the vectors of an answer: some of them, mixed, repeated, disturbed, or replaced by noise or by zeros.
Dense startFrom(const View& answer, int rows, int copies, Dice& dice) {
  const int known = answer.rows == rows ? answer.columns / copies : 0;
  const int count = known > 0 && dice.chance(0.6) ? known : 1 + dice.below(2 * known + 8);
  const int offset = dice.chance(0.3) ? dice.below(known + 1) : 0;
  const double mixing = dice.chance(0.3) ? dice.decades(-6, 0) : 0;
  const double noise = dice.chance(0.3) ? dice.decades(-12, 1) : 0;
  const double unit = dice.chance(0.05) ? 0 : dice.chance(0.2) ? dice.decades(-100, 100) : 1;
  const bool repeats = dice.chance(0.05);
  Dense start = zeros(rows, copies * count);
  for (int j = 0; j < count; ++j) {
    const View vector = start.columnRange(copies * j, copies);
    if (known > 0) {
      add(1, answer.columnRange(copies * ((offset + (repeats ? 0 : j)) % known), copies), vector);
      add(mixing, answer.columnRange(copies * dice.below(known), copies), vector);
    }
    for (int i = 0; i < rows; ++i) vector(i, 0) += (known > 0 ? noise * vector(i, 0) : 1) * (2 * dice.uniform() - 1);
  }
  scale(start, unit);
  return start;
}

}  // namespace

Outcome outcomeOf(const RandomProblem& problem, PosedJob& job) {
  if (problem.side == 0) return problem.count > 0 ? job.solveWhich(problem.count) : job.solve();
  const double shift = Parameters(problem.parameters).get("Target", 0.0);
  return job.outcome(problem.side > 0 ? job.solver.solveAbove(shift, problem.count)
                                      : job.solver.solveBelow(shift, problem.count));
}

void giveHistory(PosedJob& job, const RandomProblem& problem, int seed) {
  constexpr int stream = 100;  // Apart from those of the problem.
  Dice dice(seed, stream);
  // Only Lanczos takes the vectors of a start.
  if (dice.chance(0.7)) job.solver.setParameters(Parameters().set("Method", "auto").set("Recursion", "auto"));
  Dense last;
  for (int steps = dice.chance(0.1) ? 0 : dice.chance(0.8) ? 1 : 2 + dice.below(2); steps > 0; --steps) {
    const int copies = problem.complex ? 2 : 1;
    const bool isUnrelated = dice.chance(0.08);
    job.pose(isUnrelated ? Posed{grid({dice.chance(0.7) ? problem.model.size / copies : 1 + dice.below(50)})}
                         : changed(problem, dice));
    try {
      last = (dice.chance(0.15) ? job.solveSmallest(1 + dice.below(20)) : outcomeOf(problem, job)).vectors;
    } catch (const InputError&) {
      last = Dense();  // A changed pencil may have too few eigenvalues, or no longer be definite.
    }
    if (isUnrelated && problem.complex) last = Dense();
  }
  job.pose(problem, problem.repeatsAuxiliary);
  const int copies = problem.complex ? 2 : 1;
  if (last.columns == 0 || dice.chance(0.35)) {
    job.solver.setParameters(Parameters().set("Warm Start", dice.chance(0.3)));
    job.solver.setStart(job.spread(startFrom(last, problem.model.size / copies, copies, dice)));
  }
}

}  // namespace RFDDES::Test
