#include "slepc/Options.hpp"

#include <array>
#include <cctype>
#include <climits>
#include <string>

#include "slepc/Context.hpp"

namespace RFDDES::Slepc {
namespace {

enum class Type { flag, integer, real, text };

struct Parameter {
  const char* name;
  Type type;
  const char* help;
};

/// All but those that say what to compute, which the EPS does. A test holds this table to doc/parameters.md.
constexpr Parameter parameterTable[] = {
    {"Method", Type::text, "auto, rf-ddes, rf-krylov, amls or shift-invert"},
    {"Precision", Type::text, "Of the search: auto, double or single"},
    {"Refine", Type::flag, "False stops after one pass"},
    {"Warm Start", Type::flag, "Start from the last answer"},
    {"Verbosity", Type::integer, "A sum of Anasazi's flags"},
    {"Seed", Type::integer, "Seeds the random vectors"},
    {"Memory Limit", Type::real, "GiB for each rank"},
    {"Strict Memory Limit", Type::flag, "Refuse a limit that the whole process cannot keep"},
    {"Scratch Folder", Type::text, "Where factors and vectors go that do not fit in memory"},
    {"Subdomains", Type::integer, "Number of subdomains"},
    {"Quadrature Nodes", Type::integer, "Poles above the real axis"},
    {"Quadrature Rule", Type::text, "midpoint or gauss-legendre"},
    {"Expansion Order", Type::integer, "Terms of the resolvent expansion"},
    {"Local Eigenvectors", Type::integer, "Eigenvectors of each subdomain"},
    {"Shift", Type::real, "The real shift of RF-DDES"},
    {"Interface Tolerance", Type::real, "Ends Lanczos on the interface"},
    {"Interface Block Size", Type::integer, "Block size of Lanczos on the interface"},
    {"Interface Eigenvectors", Type::integer, "Eigenvectors of the interface pencil in AMLS"},
    {"Recursion", Type::text, "Reduce the separators too: auto, always or never"},
    {"Schur Solver", Type::text, "Solves with the complex Schur complements"},
    {"Slices", Type::integer, "Number of slices of the interval"},
    {"Slice Groups", Type::integer, "Groups of ranks that solve slices at the same time"},
    {"Quadrature Groups", Type::integer, "Groups of ranks that share the poles"},
};

std::string optionFor(const Parameter& parameter) {
  std::string words = parameter.name;
  for (char& letter : words) letter = letter == ' ' ? '_' : static_cast<char>(std::tolower(letter));
  return "-eps_rfddes_" + words;
}

PetscErrorCode applyOption(EPS eps, const Parameter& parameter, const char* value) {
  PetscFunctionBegin;
  rfddes_solver* solver = contextOf(eps).solver.get();
  PetscCheck(parameter.type == Type::flag || *value != '\0', commOf(eps), PETSC_ERR_USER_INPUT, "%s needs a value",
             optionFor(parameter).c_str());
  if (parameter.type == Type::flag) {
    PetscBool flag = PETSC_FALSE;
    PetscCall(PetscOptionsStringToBool(value, &flag));
    PetscCall(checkStatus(eps, rfddes_set_integer(solver, parameter.name, flag ? 1 : 0)));
  } else if (parameter.type == Type::integer) {
    PetscInt number = 0;
    PetscCall(PetscOptionsStringToInt(value, &number));
    const int clipped = static_cast<int>(PetscClipInterval(number, INT_MIN, INT_MAX));
    PetscCall(checkStatus(eps, rfddes_set_integer(solver, parameter.name, clipped)));
  } else if (parameter.type == Type::real) {
    PetscReal number = 0;
    PetscCall(PetscOptionsStringToReal(value, &number));
    PetscCall(checkStatus(eps, rfddes_set_real(solver, parameter.name, number)));
  } else {
    PetscCall(checkStatus(eps, rfddes_set_string(solver, parameter.name, value)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int printProgress(const char* line, void* /*context*/) {
  return PetscPrintf(PETSC_COMM_SELF, "  rfddes: %s\n", line) == PETSC_SUCCESS ? 0 : 1;
}

}  // namespace

PetscErrorCode readOptions(EPS eps, OptionItems PetscOptionsObject) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  PetscOptionsHeadBegin(PetscOptionsObject, "EPS RFDDES Options");
  PetscCall(PetscOptionsBool("-eps_rfddes_progress", "Print lines of progress", nullptr, context.showsProgress,
                             &context.showsProgress, nullptr));
  for (const Parameter& parameter : parameterTable) {
    const auto earlier = context.parameters.find(parameter.name);
    std::array<char, PETSC_MAX_PATH_LEN> value{};
    PetscBool isSet = PETSC_FALSE;
    PetscCall(PetscOptionsString(optionFor(parameter).c_str(), parameter.help, parameter.name,
                                 earlier == context.parameters.end() ? "default" : earlier->second.c_str(),
                                 value.data(), value.size(), &isSet));
    if (!isSet) continue;
    context.parameters[parameter.name] = parameter.type == Type::flag && value[0] == '\0' ? "true" : value.data();
    eps->state = EPS_STATE_INITIAL;
  }
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode applyOptions(EPS eps) {
  PetscFunctionBegin;
  const Context& context = contextOf(eps);
  for (const Parameter& parameter : parameterTable) {
    if (const auto given = context.parameters.find(parameter.name); given != context.parameters.end())
      PetscCall(applyOption(eps, parameter, given->second.c_str()));
  }
  PetscCall(checkStatus(
      eps, rfddes_set_progress(context.solver.get(), context.showsProgress ? printProgress : nullptr, eps)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode view(EPS eps, PetscViewer viewer) {
  PetscFunctionBegin;
  PetscBool isText = PETSC_FALSE;
  PetscCall(PetscObjectTypeCompare(objectOf(viewer), PETSCVIEWERASCII, &isText));
  if (!isText) PetscFunctionReturn(PETSC_SUCCESS);
  const Context& context = contextOf(eps);
  PetscCall(PetscViewerASCIIPrintf(viewer, "  RFDDES factors the pencil itself; the ST and its KSP are not used\n"));
  for (const auto& [name, value] : context.parameters)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  %s: %s\n", name.c_str(), value.c_str()));
  if (!context.outcome.empty())
    PetscCall(PetscViewerASCIIPrintf(viewer, "  last solve: %s\n", context.outcome.c_str()));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
