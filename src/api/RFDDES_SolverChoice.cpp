#include "RFDDES_SolverChoice.hpp"

#include <AnasaziTypes.hpp>
#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "RFDDES_Parameters.hpp"
#include "api/Names.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The parameters of Anasazi's solver managers that say how to iterate, not what to compute. "Sort Manager" is not
/// among them, since it overrides "Which".
std::vector<std::string> tuningParameters() {
  // clang-format off
  return {
      "Block Size", "Compute All Residuals", "Consider Clusters", "Convergence Norm", "Dynamic Extra NEV",
      "Extra NEV Blocks", "Full Ortho", "HSS: alpha", "How To Choose Shift", "In Situ Restarting", "Init",
      "Initial Guess", "Locking Norm", "Locking Quorum", "Locking Tolerance", "Max Locked", "Maximum Iterations",
      "Maximum Krylov Iterations", "Maximum Restarts", "Maximum Subspace Dimension", "No Sorting", "Num Blocks",
      "Num ICGS", "Num Restart Blocks", "Orthogonalization", "Orthogonalization Constant", "Output Processor",
      "Output Stream", "Print Number of Ritz Values", "Project All Vectors", "Project Locked Vectors", "Recover",
      "Relative Convergence Tolerance", "Relative Locking Tolerance", "Relative Shift Tolerance", "Restart Dimension",
      "Saddle Solver Type", "Shift Norm", "Shift Tolerance", "Skinny Solver", "Step Size", "Trace Threshold",
      "Use Harmonic Ritz Values", "Use Locking", "Use Multiple Shifts", "Use Residual as RHS", "When To Shift"};
  // clang-format on
}

}  // namespace

std::vector<std::string> solverNames() {
  return {"RFDDES", "Block Davidson", "Block Krylov Schur", "Generalized Davidson", "LOBPCG",
          "RTR",    "Simple LOBPCG",  "Trace Min",          "Trace Min Davidson"};
}

SolverChoice::SolverChoice(const std::string& name, const Teuchos::ParameterList& given) : parameters(given) {
  const std::string canonical = canonicalName(name);
  if (canonical == "rfddes" || canonical == "rf ddes") {
    std::vector<std::string> ignored;
    for (const std::string& tuning : tuningParameters()) {
      if (parameters.remove(tuning, false)) ignored.push_back('"' + tuning + '"');
    }
    if (!ignored.empty()) note = "These parameters of Anasazi's solvers were ignored: " + joined(ignored) + ".";
    if (parameters.isType<Anasazi::MsgType>("Verbosity")) {
      parameters.set("Verbosity", static_cast<int>(given.get<Anasazi::MsgType>("Verbosity")));
    }
    return;
  }

  const std::vector<std::string> names = solverNames();
  if (std::none_of(names.begin(), names.end(), [&](const auto& known) { return canonicalName(known) == canonical; })) {
    throw InputError(text("There is no solver \"", name, "\". The valid ones are ", joined(names), "."));
  }
  if (given.isParameter("Interval Lower") || given.isParameter("Interval Upper")) {
    throw InputError(text(name, R"( cannot solve for an interval. Choose RFDDES, or use "Which" and NEV instead.)"));
  }
  const Teuchos::RCP<const Teuchos::ParameterList> defaults = validParameters();
  for (const char* own : {"Target", "Problem Type"}) {
    if (given.isParameter(own) && given.getEntry(own).getAny() != defaults->getEntry(own).getAny()) {
      throw InputError(text(name, " would ignore the parameter \"", own, "\". Choose RFDDES, or leave it out."));
    }
  }
  anasaziName = canonical;
}

}  // namespace RFDDES
