#include "RFDDES_Parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "api/Names.hpp"
#include "api/ParameterTable.hpp"

namespace RFDDES {
namespace {

using Teuchos::ParameterEntry;

struct Parameter {
  std::string name;
  ParameterEntry initial;  ///< The default, with the documentation.
  std::function<void(const ParameterEntry&, Settings&)> read;
};

/// An integer is accepted for a double: "0" is a natural way to write an endpoint.
template <class T>
T valueOf(const std::string& name, const ParameterEntry& entry) {
  if (entry.isType<T>()) return Teuchos::getValue<T>(entry);
  if constexpr (std::is_same_v<T, double>) {
    if (entry.isType<int>()) return Teuchos::getValue<int>(entry);
  }
  throw InputError(text("The parameter \"", name, "\" must have the type ", Teuchos::TypeNameTraits<T>::name(),
                        ", not ", entry.isList() ? "list" : entry.getAny(false).typeName(), "."));
}

template <class T>
ParameterEntry documented(T value, const char* documentation) {
  return ParameterEntry(value, true, false, documentation);
}

template <class T, class Member>
Parameter number(const char* name, Member Settings::*member, T initial, T least, T most, const char* documentation) {
  return {name, documented(initial, documentation), [=](const ParameterEntry& entry, Settings& settings) {
            const T value = valueOf<T>(name, entry);
            if (!(value >= least && value <= most)) {
              throw InputError(
                  text("The parameter \"", name, "\" is ", value, ", but must be from ", least, " to ", most, "."));
            }
            settings.*member = value;
          }};
}

/// A number that the solver chooses if it is unset or has the value `open`, so that the list of defaults is valid.
template <class T>
Parameter chosen(const char* name, std::optional<T> Settings::*member, T open, T least, T most,
                 const char* documentation) {
  Parameter parameter = number(name, member, open, least, most, documentation);
  parameter.read = [=, read = parameter.read](const ParameterEntry& entry, Settings& settings) {
    if (valueOf<T>(name, entry) != open) read(entry, settings);
  };
  return parameter;
}

Parameter flag(const char* name, bool Settings::*member, const char* documentation) {
  return number(name, member, Settings{}.*member, false, true, documentation);
}

/// The first option is the default. Case does not matter.
template <class Member>
Parameter choice(const char* name, Member Settings::*member, std::vector<std::pair<std::string, Member>> options,
                 const char* documentation) {
  return {name, documented(options[0].first, documentation), [=](const ParameterEntry& entry, Settings& settings) {
            const auto value = valueOf<std::string>(name, entry);
            std::vector<std::string> valid;
            for (const auto& [spelling, meaning] : options) {
              if (canonicalName(spelling) == canonicalName(value)) return void(settings.*member = meaning);
              valid.push_back(spelling);
            }
            throw InputError(
                text("The parameter \"", name, "\" is \"", value, "\", but must be one of: ", joined(valid), "."));
          }};
}

template <class Enum>
std::vector<std::pair<std::string, Enum>> named(std::initializer_list<Enum> values) {
  std::vector<std::pair<std::string, Enum>> options;
  for (const Enum value : values) options.emplace_back(nameOf(value), value);
  return options;
}

/// As in Amesos2, the case of a name does not matter.
Parameter schurSolver() {
  std::vector<std::string> names = schurSolverNames();
  names.emplace_back(iterativeName);
  const std::string name = "Schur Solver";
  const std::string documentation = "Solves with the complex Schur complements. Built in: " + joined(names) + ".";
  return {name, documented(names[0], documentation.c_str()), [=](const ParameterEntry& entry, Settings& settings) {
            const auto value = valueOf<std::string>(name, entry);
            for (const std::string& known : names) {
              if (canonicalName(known) == canonicalName(value)) return void(settings.schurSolver = known);
            }
            throw InputError(text("The parameter \"", name, "\" is \"", value,
                                  "\", but must be one of the solvers that are built in: ", joined(names), "."));
          }};
}

std::vector<Parameter> table() {
  using S = Settings;
  constexpr int many = 1 << 20;
  constexpr double huge = std::numeric_limits<double>::max();
  return {
      number("Interval Lower", &S::lower, -infinity, -infinity, infinity,
             "The lower end of the closed interval. Leave out both ends to get NEV eigenvalues instead."),
      number("Interval Upper", &S::upper, infinity, -infinity, infinity, "The upper end of the closed interval."),
      choice("Which", &S::which,
             named({Which::smallest, Which::largest, Which::smallestMagnitude, Which::largestMagnitude}),
             "Without an interval, which NEV eigenvalues: the smallest (SR) or largest (LR), or those of smallest (SM) "
             "or largest (LM) magnitude."),
      number("Target", &S::target, 0.0, -huge, huge, "With Which = SM, the eigenvalues nearest to this are computed."),
      choice<bool>("Problem Type", &S::buckling, {{"plain", false}, {"buckling", true}},
                   "Either plain, or buckling: K x = lambda G x with a positive definite K and any symmetric G."),
      number("Convergence Tolerance", &S::tolerance, S{}.tolerance, 1e-16, 0.1,
             "The backward error to reach. Eigenvalues and orthogonality are held to a tenth of it."),
      number("Relative Residual", &S::relativeResidual, 0.0, 0.0, huge,
             "Refines each pair until its residual is this share of |lambda| |M| |x|, where rounding allows; 0 for no "
             "such aim."),
      number("Verbosity", &S::verbosity, 0, 0, 127,
             "A sum of Anasazi's flags: Warnings 1, IterationDetails 2, OrthoDetails 4, FinalSummary 8, TimingDetails "
             "16, Debug 64."),
      choice("Method", &S::method,
             named({Method::automatic, Method::rfDdes, Method::rfKrylov, Method::amls, Method::shiftInvert}),
             "One of auto, rf-ddes, rf-krylov, amls and shift-invert."),
      flag("Refine", &S::refine, "False stops after one pass, with as many Ritz pairs as there are eigenvalues."),
      flag("Compute Vectors", &S::computeVectors, "False keeps the values only, and needs memory for one slice only."),
      flag("Warm Start", &S::warmStart, "False keeps a solve with new matrices from starting from the last answer."),
      chosen("Subdomains", &S::subdomains, 0, 1, many, "The number p of subdomains; 0 lets the solver choose."),
      chosen("Quadrature Nodes", &S::quadratureNodes, 0, 1, 64,
             "The number N_c of poles above the real axis; 0 lets the solver choose."),
      choice("Quadrature Rule", &S::rule, named({QuadratureRule::midpoint, QuadratureRule::gaussLegendre}),
             "Either midpoint or gauss-legendre."),
      chosen("Expansion Order", &S::expansionOrder, 0, 1, 64,
             "The number psi of terms in the resolvent expansion; 0 adds terms until they are negligible."),
      chosen("Local Eigenvectors", &S::localEigenvectors, -1, 0, many,
             "The number nev_B of eigenvectors of each subdomain, nearest the shift; -1 takes those in the interval."),
      chosen("Shift", &S::shift, infinity, -huge, huge, "The real shift sigma; inf lets the solver choose."),
      chosen(
          "Interface Tolerance", &S::interfaceTolerance, 0.0, 1e-16, 1.0,
          "The relative change of the trace that ends interface Lanczos; 0 ends it when the subdomains have enough."),
      chosen("Interface Block Size", &S::interfaceBlockSize, 0, 1, 1024,
             "The block size of interface Lanczos, 1 in the paper; 0 lets the solver choose."),
      chosen("Interface Eigenvectors", &S::interfaceEigenvectors, 0, 1, many,
             "The number of eigenvectors of the interface pencil in AMLS; 0 lets the solver choose."),
      schurSolver(),
      chosen("Slices", &S::slices, 0, 1, many, "Into how many slices to cut the interval; 0 lets the solver choose."),
      chosen("Slice Groups", &S::sliceGroups, 0, 1, many,
             "How many groups of ranks solve slices at the same time; 0 lets the solver choose."),
      chosen("Quadrature Groups", &S::quadratureGroups, 0, 1, many,
             "Among how many groups of ranks the poles are dealt out; 0 lets the solver choose."),
      choice<std::optional<bool>>("Recursion", &S::recursion,
                                  {{"auto", std::nullopt}, {"always", true}, {"never", false}},
                                  "Whether RF-DDES also reduces the separators, up the tree: auto, always or never."),
      choice<std::optional<bool>>(
          "Precision", &S::single, {{"auto", std::nullopt}, {"double", false}, {"single", true}},
          "Of the search, never of the answer: double, or single where it can serve; auto takes the faster."),
      chosen("Memory Limit", &S::memoryLimit, 0.0, 1e-6, huge,
             "The GiB of resident memory for each rank; 0 divides what a node has free among its ranks."),
      flag("Strict Memory Limit", &S::strictMemoryLimit,
           "True refuses a limit that the whole process cannot keep; false then applies it to the solver's own work."),
      {"Scratch Folder",
       documented(std::string(), "Where factors and vectors go that do not fit in memory; empty for TMPDIR or /tmp."),
       [](const ParameterEntry& entry, S& settings) {
         settings.scratchFolder = valueOf<std::string>("Scratch Folder", entry);
       }},
      number("Seed", &S::seed, 0, 0, many * 1024, "Seeds the random starting vectors."),
  };
}

}  // namespace

Settings readSettings(const Teuchos::ParameterList& parameters) {
  const std::vector<Parameter> known = table();
  Settings settings;
  for (auto item = parameters.begin(); item != parameters.end(); ++item) {
    const std::string& name = parameters.name(item);
    const auto found = std::find_if(known.begin(), known.end(), [&](const Parameter& p) { return p.name == name; });
    if (found == known.end()) {
      std::string valid;
      for (const Parameter& parameter : known) valid += (valid.empty() ? "\"" : ", \"") + parameter.name + "\"";
      throw InputError(text("There is no parameter \"", name, "\". The valid ones are ", valid, "."));
    }
    found->read(parameters.entry(item), settings);
  }
  const double lower = settings.lower.value_or(-infinity);
  const double upper = settings.upper.value_or(infinity);
  if (lower > upper || lower == infinity || upper == -infinity) {
    throw InputError(text("The interval [", lower, ", ", upper, "] holds no number: give the lower end first."));
  }
  if (settings.buckling && settings.shift == 0.0) {
    throw InputError(R"(The parameter "Shift" is 0, but for buckling it must be a load factor other than 0.)");
  }
  return settings;
}

Teuchos::RCP<const Teuchos::ParameterList> validParameters() {
  auto list = Teuchos::parameterList("RFDDES");
  for (const Parameter& parameter : table()) list->setEntry(parameter.name, parameter.initial);
  return list;
}

void validateParameters(const Teuchos::ParameterList& parameters) {
  readSettings(parameters);
}

}  // namespace RFDDES
