#include "cli/Commands.hpp"

#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "RFDDES_Solver.hpp"
#include "cli/Console.hpp"
#include "cli/DemoModel.hpp"
#include "cli/MassSearch.hpp"
#include "cli/ModeWriter.hpp"
#include "cli/Model.hpp"
#include "cli/Outputs.hpp"
#include "cli/Platform.hpp"
#include "cli/ReportText.hpp"
#include "cli/Summary.hpp"
#include "io/Collective.hpp"
#include "io/Hertz.hpp"
#include "io/Words.hpp"
#include "io/read/ParameterFile.hpp"
#include "io/write/AnnotatedList.hpp"
#include "io/write/PlotText.hpp"
#include "io/write/TpetraVectors.hpp"
#include "io/write/ValuesText.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

bool asksForBuckling(const Teuchos::ParameterList& parameters) {
  return parameters.isParameter("Problem Type") && lowerCase(parameters.get<std::string>("Problem Type")) == "buckling";
}

/// An end, a target or a shift from the command line, which may be a frequency.
double asEigenvalue(const Options& options, double given) {
  return options.hertz ? eigenvalueAt(given) : given;
}

Teuchos::ParameterList gatherParameters(const Options& options, MPI_Comm comm) {
  Teuchos::ParameterList parameters;
  if (!options.parametersPath.empty()) parameters = readParameterFile(options.parametersPath, comm, validateParameters);
  const auto setInterval = [&](double lower, double upper) {
    parameters.set("Interval Lower", lower).set("Interval Upper", upper);
  };
  if (options.interval)
    setInterval(asEigenvalue(options, options.interval->first), asEigenvalue(options, options.interval->second));
  if (options.tolerance) parameters.set("Convergence Tolerance", *options.tolerance);
  if (options.memory) parameters.set("Memory Limit", *options.memory).set("Strict Memory Limit", true);
  if (!options.scratchFolder.empty()) parameters.set("Scratch Folder", options.scratchFolder);
  if (options.buckling) parameters.set("Problem Type", "buckling");
  if (!options.method.empty()) parameters.set("Method", options.method);
  if (options.valuesOnly || !options.vectorsPath.empty() || !options.meshPath.empty() || options.needsLabels())
    parameters.set("Compute Vectors", !options.valuesOnly);

  if (!options.asksForNumber() && !parameters.isParameter("Interval Lower") &&
      !parameters.isParameter("Interval Upper")) {
    if (options.command == Command::count) throw InputError("Say where to count, with --interval LOW HIGH.");
    if (options.command == Command::solve) {
      throw InputError(
          "Say which eigenvalues you want, with --interval LOW HIGH, --smallest K or --nearest TARGET K; or with "
          "--above or --below SHIFT K, or --until-mass SHARE.");
    }
    setInterval(0, eigenvalueAt(options.model->highestHertz));
  }
  validateParameters(parameters);
  if (asksForBuckling(parameters)) {
    if (options.hertz) throw InputError("--hertz does not go with buckling: load factors are no frequencies.");
    if (options.mPath.empty())
      throw InputError("Buckling needs two matrix files: K, and then the geometric stiffness G.");
  }
  const std::string folder =
      parameters.isParameter("Scratch Folder") ? parameters.get<std::string>("Scratch Folder") : "";
  if (!folder.empty()) runTogether(comm, [&] { checkScratchFolder(folder); });
  return parameters;
}

/// Rounding puts the rigid modes of a free body on both sides of zero, so frequencies from 0 start below the spectrum.
/// Returns whether they did start at 0.
bool takeInNegativeFrequencies(const Options& options, Teuchos::ParameterList& parameters) {
  const char* name = "Interval Lower";
  if (!options.hertz || options.asksForNumber() || !parameters.isParameter(name)) return false;
  if ((parameters.isType<int>(name) ? parameters.get<int>(name) : parameters.get<double>(name)) != 0) return false;
  parameters.set(name, -std::numeric_limits<double>::infinity());
  return true;
}

/// Leaves the solver as the only holder of the matrices, so that they can be freed once it has copied them.
void prepare(Solver& solver, Model& model, const Console& console) {
  solver.setImaginaryParts(model.a.imaginary, model.m.imaginary);
  model.a = model.m = {};
  for (const std::string& note : model.notes) solver.addNote(note);
  if (const std::string hint = slowBlasHint(); !hint.empty()) console.hint(hint);
  solver.setProgressHandler([&](const std::string& line) {
    const std::vector<std::string>& notes = solver.report().notes;
    const bool lasts = line.rfind("Memory plan:", 0) == 0 || (!notes.empty() && notes.back() == line);
    lasts ? console.announce(line, solver.shareDone()) : console.progress(line, solver.shareDone());
  });
}

const Report& solveAsAsked(Solver& solver, const Options& options) {
  solver.releaseMatricesOnceRead();
  if (options.smallest) return solver.solveSmallest(*options.smallest);
  if (options.nearest)
    return solver.solveNearest(asEigenvalue(options, options.nearest->first), options.nearest->second);
  if (options.above) return solver.solveAbove(asEigenvalue(options, options.above->first), options.above->second);
  if (options.below) return solver.solveBelow(asEigenvalue(options, options.below->first), options.below->second);
  return solver.solve();
}

ExitStatus count(const Options& options, const Console& console, MPI_Comm comm) {
  Teuchos::ParameterList parameters = gatherParameters(options, comm);
  takeInNegativeFrequencies(options, parameters);
  Model model = loadModel(options, asksForBuckling(parameters), false, console, comm);
  Solver solver(model.a.real, model.m.real, parameters);
  prepare(solver, model, console);
  solver.releaseMatricesOnceRead();
  const long long counted = solver.count();
  console.endBar();
  printResult(std::to_string(counted) + "\n", comm);
  for (const std::string& note : solver.report().notes) console.hint(note);
  return ExitStatus::converged;
}

ExitStatus solve(const Options& options, const Console& console, MPI_Comm comm) {
  const Stopwatch stopwatch;
  Teuchos::ParameterList parameters = gatherParameters(options, comm);
  const bool fromZero = takeInNegativeFrequencies(options, parameters);
  Outputs outputs(options, comm);
  Model model = loadModel(options, asksForBuckling(parameters), parameters.get("Compute Vectors", true), console, comm);
  Teuchos::RCP<const MultiVector> start;
  if (!options.startPath.empty()) start = loadStart(options.startPath, model, comm);
  ModeWriter writer(options, model, outputs, comm);
  std::optional<MassSearch> search;
  if (options.untilMass) search.emplace(*options.untilMass, model, writer, comm);
  RunRecord run{model.size, ranksIn(comm)};
  run.meshPath = model.meshPath;
  run.readSeconds = stopwatch.seconds();

  const auto write = [&](const std::vector<double>& values, const MultiVector& vectors) {
    const Stopwatch writing;
    if (writer.writesFiles() && (run.writeSeconds == 0 || options.streamVectors))
      console.progress("Writing eigenvectors");
    withColumns(vectors, [&](const ModeWriter::Columns& columns) {
      search ? search->take(values, columns) : writer.append(columns);
    });
    run.writeSeconds += writing.seconds();
  };
  Solver solver(model.a.real, model.m.real, parameters);
  prepare(solver, model, console);
  solver.setStart(std::exchange(start, Teuchos::null));
  // The solver must know that only rows are kept. The handler picks them, so it need hold none.
  if (!options.nodesPath.empty()) solver.setKeptRows(std::vector<long long>());
  if (options.streamVectors || !options.nodesPath.empty()) {
    solver.setSliceHandler(write);
  } else if (writer.needsVectors()) {
    solver.setBatchHandler(write);
  }
  Report report = search ? search->run(solver) : solveAsAsked(solver, options);
  if (fromZero) report.lower = 0;
  run.solveSeconds = stopwatch.seconds() - run.readSeconds - run.writeSeconds;

  console.progress("Writing the results", 1);
  const PlotPanel pictures = writer.finish(report);
  run.peakMemoryBytes = peakMemoryBytes(comm);
  run.totalSeconds = stopwatch.seconds();
  if (model.participation) run.massShares = model.participation->runningShares();
  console.endBar();
  outputs.publish({valuesText(report, options.hertz), reportText(report, options, run),
                   options.plotPath.empty() ? "" : plotText(report, options.hertz, run.massShares, pictures),
                   model.participation ? model.participation->csv(report.eigenvalues) : ""});
  if (!options.quiet) outputs.printSummary(summaryText(report, options, run));
  if (!report.converged && rankIn(comm) == 0) printMessage("not converged: " + report.reason);
  return report.converged ? ExitStatus::converged : ExitStatus::unconverged;
}

}  // namespace

ExitStatus runCommand(const Options& options, MPI_Comm comm) {
  if (options.command == Command::help || options.command == Command::version) {
    printResult(options.command == Command::help ? helpText() : "rfddes " RFDDES_VERSION "\n", comm);
    return ExitStatus::converged;
  }
  if (options.command == Command::params) {
    printResult(annotatedList(*validParameters()), comm);
    return ExitStatus::converged;
  }
  const Console console(rankIn(comm) == 0 && !options.quiet);
  return options.command == Command::count ? count(options, console, comm) : solve(options, console, comm);
}

}  // namespace RFDDES
