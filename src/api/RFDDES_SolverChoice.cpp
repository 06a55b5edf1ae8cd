#include "RFDDES_SolverChoice.hpp"

#include <AnasaziTypes.hpp>
#include <algorithm>
#include <cctype>

#include "RFDDES_Errors.hpp"
#include "api/Names.hpp"
#include "api/ParameterTable.hpp"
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

constexpr const char* krylovSchur = "block krylov schur";
constexpr const char* generalizedDavidson = "generalized davidson";

/// As solverNames() has it; empty if there is no such solver.
std::string spellingOf(const std::string& canonical) {
  for (const std::string& known : solverNames()) {
    if (canonicalName(known) == canonical) return known;
  }
  return {};
}

bool asksFor(const Teuchos::ParameterList& parameters, const char* which) {
  return parameters.isParameter("Which") && parameters.get<std::string>("Which") == which;
}

/// Of the parameters that say what to compute, Anasazi's solvers read "Which", and one of them "Sort Manager".
void refuseIgnoredParameters(const std::string& name, const Teuchos::ParameterList& given) {
  if (given.isParameter("Interval Lower") || given.isParameter("Interval Upper")) {
    throw InputError(text(name, R"( cannot solve for an interval. Choose RFDDES, or use "Which" and NEV instead.)"));
  }
  for (const char* own : {"Target", "Problem Type"}) {
    if (!given.isParameter(own)) continue;
    const Settings asked = readSettings(Teuchos::ParameterList().setEntry(own, given.getEntry(own)));
    if (asked.target != 0 || asked.buckling) {
      throw InputError(text(name, " would ignore the parameter \"", own, "\". Choose RFDDES, or leave it out."));
    }
  }
  if (given.isParameter("Sort Manager") && canonicalName(name) != krylovSchur) {
    throw InputError(text(name, R"( would ignore the parameter "Sort Manager". Use "Which" instead.)"));
  }
  if (given.isParameter("Which") && !given.isType<std::string>("Which")) {
    throw InputError(R"(The parameter "Which" must have the type string.)");
  }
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

  if (spellingOf(canonical).empty()) {
    throw InputError(text("There is no solver \"", name, "\". The valid ones are ", joined(solverNames()), "."));
  }
  refuseIgnoredParameters(name, given);
  if (parameters.isParameter("Which")) {
    auto& which = parameters.get<std::string>("Which");
    std::transform(which.begin(), which.end(), which.begin(), [](unsigned char c) { return std::toupper(c); });
  }
  anasaziName = canonical;
}

void SolverChoice::check(const ProblemForm& form) const {
  const auto refuseIf = [this](bool applies, const char* why) {
    if (applies) throw InputError(spellingOf(anasaziName) + why);
  };
  constexpr const char* notTheOperator =
      " would not compute the eigenvalues of the problem's operator, which is not its A. Choose Block Krylov Schur for "
      "those; or make A the operator, with setOperator(), for those of A x = lambda M x.";
  // Block Krylov Schur solves Op x = theta x. Generalized Davidson solves A x = lambda M x, with the operator for an A
  // that is missing. The others solve Op x = lambda M x.
  if (anasaziName == krylovSchur) {
    refuseIf(form.hasM && form.role == OperatorRole::a,
             " takes M for an inner product only, and would not solve A x = lambda M x. Choose RFDDES, LOBPCG or a "
             "Davidson solver; or give it an operator such as (A - sigma M)^-1 M, and transform the eigenvalues back.");
  } else if (anasaziName == generalizedDavidson && form.role == OperatorRole::besideA) {
    refuseIf(!asksFor(parameters, "SR"), notTheOperator);  // As RFDDES does.
  } else if (form.hasM) {
    refuseIf(form.role == OperatorRole::besideA || form.role == OperatorRole::transformation, notTheOperator);
  }
  refuseIf(anasaziName == generalizedDavidson && form.hasAuxiliaryVectors,
           " would ignore the auxiliary vectors. Choose RFDDES, LOBPCG or Block Davidson.");
}

bool SolverChoice::swapsOperatorAndM() const {
  return anasaziName.rfind("trace min", 0) == 0 && asksFor(parameters, "LM");
}

}  // namespace RFDDES
