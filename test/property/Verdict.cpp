#include "property/Verdict.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "property/History.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

bool hasLastLoad(const Report& report) {
  return Outcome{report, {}}.hasNote("too near infinity");
}

/// Empty if the outcome is one of the right answers.
std::string faultOfAnswer(const RandomProblem& problem, const Outcome& outcome) {
  const Report& report = outcome.report;
  if (!report.converged) return "unconverged: " + report.reason;
  const int size = problem.count > 0 ? problem.count : length(report.eigenvalues);
  std::string first;
  for (const Runs& runs : problem.answers) {
    if (runs.endsEarly && !hasLastLoad(report)) continue;
    for (const std::vector<double>& expected : runs.ofSize(size)) {
      const std::string fault =
          faultOf(problem, expected, outcome, problem.parameters.get<double>("Convergence Tolerance"));
      if (fault.empty()) return {};
      if (first.empty()) first = fault;
    }
  }
  const Runs& whole = problem.answers.front();
  return first.empty() ? text(size, " eigenvalues instead of ", whole.lasts[0] - whole.firsts[1]) : first;
}

/// The count must be right. A range with a right number in it passes at close ends, and elsewhere is unconverged.
Verdict verdictOnCount(const RandomProblem& problem, Solver& solver) {
  std::array<long long, 2> range{};
  try {
    range.fill(solver.count());
  } catch (const UncertainCount& uncertain) {
    range = {uncertain.least, uncertain.most};
  }
  const auto fits = [&](const Runs& runs) {
    const int least = runs.lasts[0] - runs.firsts[1];
    const int most = runs.lasts[1] - runs.firsts[0];
    if (range[0] < range[1]) return range[0] <= most && least <= range[1];
    return least <= range[0] && range[0] <= most && (!runs.endsEarly || hasLastLoad(solver.report()));
  };
  const bool right = std::any_of(problem.answers.begin(), problem.answers.end(), fits);
  if (right && (range[0] == range[1] || problem.mayBeUncertain)) return {};
  return {text("a count from ", range[0], " to ", range[1]), right};
}

/// Whether the refusal is that of too many eigenvalues, and may be right.
bool mayBeTooMany(const RandomProblem& problem, const std::string& message) {
  const auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
  const auto fallsShort = [&](const Runs& runs) {
    return (runs.firsts[0] < 0 || runs.lasts[1] > length(runs.values)) &&
           (!runs.endsEarly || says("too near infinity"));
  };
  return says("were asked for") && std::any_of(problem.answers.begin(), problem.answers.end(), fallsShort);
}

/// The memory that a refusal names must do.
Outcome outcomeWithEnoughMemory(const RandomProblem& problem, PosedJob& run) {
  // A factor for MUMPS, and the vectors of more pairs than were asked for, may each be refused in turn.
  for (int refusals = 0;; ++refusals) {
    try {
      return outcomeOf(problem, run);
    } catch (const TooLargeError& error) {
      const std::string message = error.what();
      if (refusals == 3 || !problem.parameters.isParameter("Memory Limit")) throw;
      run.solver.setParameters(Parameters().set("Memory Limit", std::stod(message.substr(message.find("least ") + 6))));
    }
  }
}

}  // namespace

Verdict verdictOn(const RandomProblem& problem, MPI_Comm comm, std::optional<int> historySeed) {
  try {
    PosedJob run(problem, problem.parameters, comm, problem.repeatsAuxiliary);
    if (historySeed) giveHistory(run, problem, *historySeed);
    const Outcome outcome = outcomeWithEnoughMemory(problem, run);
    const auto& statistics = outcome.report.statistics;
    Verdict verdict{
        faultOfAnswer(problem, outcome),
        !outcome.report.converged,
        std::any_of(statistics.begin(), statistics.end(), [](const auto& s) { return s.first == "Samples"; }),
        outcome.statistic("Start Vectors") > 0,
        outcome.statistic("Scratch Bytes Read") > 0,
        outcome.statistic("Single Precision Vectors") > 0};
    if (const long long held = outcome.statistic("Common Null Vectors");
        verdict.fault.empty() && held != problem.nullVectors) {
      verdict.fault = text(held, " common null vectors instead of ", problem.nullVectors);
    }
    if (problem.count > 0) return verdict;
    const Verdict ofCount = verdictOnCount(problem, run.solver);
    if (ofCount.fault.empty()) return verdict;
    return {ofCount.fault + "; " + verdict.fault, ofCount.unconverged && (verdict.fault.empty() || verdict.unconverged),
            verdict.multilevel, verdict.started, verdict.usedDisk};
  } catch (const InputError& error) {
    return {mayBeTooMany(problem, error.what()) ? "" : error.what()};
  } catch (const std::exception& error) {
    return {error.what()};
  }
}

}  // namespace RFDDES::Test
