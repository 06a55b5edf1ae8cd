#include "cli/Options.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <set>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"

namespace RFDDES {
namespace {

using Arguments = std::deque<std::string>;

[[noreturn]] void refuse(const std::string& cause) {
  throw InputError(cause + " See 'rfddes --help'.");
}

// One dash does not make an option here, so that negative numbers need no special care.
std::string takeValue(Arguments& rest, const std::string& option, const std::string& what) {
  if (rest.empty() || rest.front().empty() || rest.front().rfind("--", 0) == 0) refuse(option + " needs " + what + ".");
  std::string value = std::move(rest.front());
  rest.pop_front();
  return value;
}

double takeNumber(Arguments& rest, const std::string& option, const std::string& what) {
  const std::string word = takeValue(rest, option, what);
  const std::optional<double> number = parseReal(trimmed(word));
  if (!number || std::isnan(*number)) refuse(option + " needs " + what + ", but " + whyNotANumber(word));
  return *number;
}

std::pair<double, double> takeInterval(Arguments& rest, const std::string& option) {
  const double low = takeNumber(rest, option, "two numbers, LOW and HIGH");
  return {low, takeNumber(rest, option, "two numbers, LOW and HIGH")};
}

long long takeCount(Arguments& rest, const std::string& option) {
  const std::string word = takeValue(rest, option, "a positive whole number");
  const long long count = parseInteger(trimmed(word)).value_or(0);
  if (count < 1) refuse(option + " needs a positive whole number, not " + excerpt(word) + ".");
  return count;
}

std::pair<double, long long> takeTarget(Arguments& rest, const std::string& option, const std::string& name) {
  const double target = takeNumber(rest, option, "a " + name + " and a positive whole number");
  if (std::isinf(target)) refuse(option + " needs a finite " + name + ".");
  return {target, takeCount(rest, option)};
}

double takeMemory(Arguments& rest, const std::string& option) {
  const std::string what = "a positive number of GiB, such as 8 or 1.5";
  const std::string word = takeValue(rest, option, what);
  const double gibibytes = parseReal(trimmed(word)).value_or(0);
  if (!std::isfinite(gibibytes) || gibibytes <= 0) refuse(option + " needs " + what + ", not " + excerpt(word) + ".");
  return gibibytes;
}

bool endsIn(const std::string& path, const std::string& ending) {
  return path.size() >= ending.size() && lowerCase(path.substr(path.size() - ending.size())) == ending;
}

std::string takePlotPath(Arguments& rest, const std::string& option) {
  std::string path = takeValue(rest, option, "a file name");
  if (!endsIn(path, ".svg")) refuse("The file for " + option + " must end in .svg, unlike " + excerpt(path) + ".");
  return path;
}

double takeShare(Arguments& rest, const std::string& option) {
  const std::string what = "a share above 0 and up to 1, such as 0.9";
  const std::string word = takeValue(rest, option, what);
  const double share = parseReal(trimmed(word)).value_or(0);
  if (!(share > 0 && share <= 1)) refuse(option + " needs " + what + ", not " + excerpt(word) + ".");
  return share;
}

bool takeNormalisation(Arguments& rest, const std::string& option) {
  const std::string word = lowerCase(takeValue(rest, option, "mass or max"));
  if (word != "mass" && word != "max") refuse(option + " needs mass or max, not " + excerpt(word) + ".");
  return word == "max";
}

void takeOption(const std::string& option, Arguments& rest, Options& options) {
  if (option == "--interval") {
    options.interval = takeInterval(rest, option);
  } else if (option == "--smallest") {
    options.smallest = takeCount(rest, option);
  } else if (option == "--nearest") {
    options.nearest = takeTarget(rest, option, "target");
  } else if (option == "--above" || option == "--below") {
    (option == "--above" ? options.above : options.below) = takeTarget(rest, option, "shift");
  } else if (option == "--buckling") {
    options.buckling = true;
  } else if (option == "--tol") {
    options.tolerance = takeNumber(rest, option, "a number");
  } else if (option == "--memory") {
    options.memory = takeMemory(rest, option);
  } else if (option == "--scratch") {
    options.scratchFolder = takeValue(rest, option, "the name of a folder");
  } else if (option == "--nodes") {
    options.nodesPath = takeValue(rest, option, "the name of a file or of a set");
  } else if (option == "--mesh") {
    options.meshPath = takeValue(rest, option, "a file name");
  } else if (option == "--until-mass") {
    options.untilMass = takeShare(rest, option);
  } else if (option == "--normalize") {
    options.scalesToLargest = takeNormalisation(rest, option);
  } else if (option == "--method") {
    options.method = takeValue(rest, option, "the name of a method");
  } else if (option == "--params") {
    options.parametersPath = takeValue(rest, option, "a file name");
  } else if (option == "--start") {
    options.startPath = takeValue(rest, option, "a file name");
  } else if (option == "--values") {
    options.valuesPath = takeValue(rest, option, "a file name");
  } else if (option == "--vectors") {
    options.vectorsPath = takeValue(rest, option, "a file name");
  } else if (option == "--report") {
    options.reportPath = takeValue(rest, option, "a file name");
  } else if (option == "--plot") {
    options.plotPath = takePlotPath(rest, option);
  } else if (option == "--shapes") {
    options.shapesPath = takeValue(rest, option, "a file name");
  } else if (option == "--participation") {
    options.participationPath = takeValue(rest, option, "a file name");
  } else if (option == "--dofs") {
    options.dofsPath = takeValue(rest, option, "a file name");
  } else if (option == "--read-as") {
    options.readAs = ReadAs(takeValue(rest, option, "a word, or several parted by commas"));
  } else if (option == "--hertz") {
    options.hertz = true;
  } else if (option == "--stream-vectors") {
    options.streamVectors = true;
  } else if (option == "--quiet") {
    options.quiet = true;
  } else if (option == "--values-only") {
    options.valuesOnly = true;
  } else {
    refuse("There is no option " + excerpt(option) + ".");
  }
}

/// Takes one option, written as "--name value" or "--name=value", and returns its name.
std::string takeOption(Arguments& rest, Options& options) {
  const std::string argument = std::move(rest.front());
  rest.pop_front();
  const std::size_t equals = argument.find('=');
  std::string option = argument.substr(0, equals);
  const std::size_t following = rest.size();
  if (equals != std::string::npos) rest.push_front(argument.substr(equals + 1));
  takeOption(option, rest, options);
  if (rest.size() > following) refuse(option + " takes no value.");
  return option;
}

Command commandNamed(const std::string& name) {
  if (name == "solve") return Command::solve;
  if (name == "count") return Command::count;
  if (name == "demo") return Command::demo;
  if (name == "params") return Command::params;
  refuse("The first argument must be solve, count, demo or params, not " + excerpt(name) + ".");
}

void assignModel(const std::vector<std::string>& names, Options& options) {
  const std::string name = names.empty() ? "plate" : names[0];
  options.model = name == "plate" ? &demoPlate : name == "membrane" ? &demoMembrane : nullptr;
  if (options.model == nullptr || names.size() > 1) {
    refuse("Unexpected argument " + excerpt(names[options.model == nullptr ? 0 : 1]) +
           ": demo takes plate or membrane.");
  }
}

void assignFiles(const std::vector<std::string>& files, Options& options) {
  const std::size_t most = options.command == Command::params ? 0 : 2;
  if (files.size() > most) refuse("Unexpected argument " + excerpt(files[most]) + ".");
  if (files.empty() && most > 0) refuse("The file of the matrix A is missing.");
  if (std::find(files.begin(), files.end(), "") != files.end()) refuse("The name of a matrix file is empty.");
  if (!files.empty()) options.aPath = files[0];
  if (files.size() > 1) options.mPath = files[1];
}

void refuseConflicts(const std::set<std::string>& given, Command command) {
  const auto has = [&](const char* option) { return given.count(option) > 0; };
  for (const std::string& option : given) {
    const bool counts = option == "--interval" || option == "--hertz" || option == "--buckling" ||
                        option == "--params" || option == "--read-as" || option == "--quiet" || option == "--memory" ||
                        option == "--scratch";
    if (command == Command::count && !counts) refuse("count does not take " + option + ".");
    if (command == Command::params) refuse("params does not take " + option + ".");
  }
  if (has("--interval") && has("--smallest")) refuse("Give --interval or --smallest, not both.");
  const std::array requests{"--interval", "--smallest", "--nearest", "--above", "--below", "--until-mass"};
  if (std::count_if(requests.begin(), requests.end(), has) > 1) {
    refuse("Give only one of --interval, --smallest, --nearest, --above and --below, or else --until-mass.");
  }
  if (has("--buckling") && command == Command::demo) refuse("demo does not take --buckling: its models vibrate.");
  for (const std::string option : {"--read-as", "--mesh"}) {
    if (has(option.c_str()) && command == Command::demo) refuse("demo does not take " + option + ": it reads no file.");
  }
  for (const std::string option : {"--nodes", "--mesh", "--until-mass", "--normalize"}) {
    if (has("--values-only") && has(option.c_str())) refuse("Give --values-only or " + option + ", not both.");
  }
  bool needsVectors = false;
  for (const char* option : {"--vectors", "--shapes", "--participation"}) {
    if (has("--values-only") && has(option)) refuse(std::string("Give --values-only or ") + option + ", not both.");
    needsVectors = needsVectors || has(option);
  }
  if (has("--stream-vectors") && !needsVectors)
    refuse("--stream-vectors needs --vectors, --shapes or --participation.");
}

}  // namespace

bool Options::writesGrid() const {
  return endsIn(shapesPath, ".vtu");
}

Options parseOptions(const std::vector<std::string>& arguments) {
  if (arguments.empty()) refuse("A command is missing: solve, count, demo or params.");
  Options options;
  const auto optionsEnd = std::find(arguments.begin(), arguments.end(), "--");
  const auto mentions = [&](const char* word) { return std::find(arguments.begin(), optionsEnd, word) != optionsEnd; };
  if (mentions("--help") || mentions("-h") || arguments[0] == "help") return options;
  options.command = mentions("--version") ? Command::version : commandNamed(arguments[0]);
  if (options.command == Command::version) return options;

  std::vector<std::string> files;
  std::set<std::string> given;
  for (Arguments rest(arguments.begin() + 1, optionsEnd); !rest.empty();) {
    if (rest.front().size() > 1 && rest.front()[0] == '-') {
      const std::string option = takeOption(rest, options);
      if (!given.insert(option).second) refuse(option + " is given twice.");
    } else {
      files.push_back(rest.front());
      rest.pop_front();
    }
  }
  if (optionsEnd != arguments.end()) files.insert(files.end(), optionsEnd + 1, arguments.end());
  options.command == Command::demo ? assignModel(files, options) : assignFiles(files, options);
  refuseConflicts(given, options.command);
  // The solver would refuse it too, but name the eigenvalues at its ends.
  if (options.hertz && options.interval && options.interval->first > options.interval->second) {
    refuse("The interval from " + shortestText(options.interval->first) + " Hz to " +
           shortestText(options.interval->second) + " Hz holds no frequency: give the lower end first.");
  }
  return options;
}

std::string helpText() {
  return R"(rfddes computes every eigenpair of A x = lambda M x in an interval.

Usage:
  rfddes solve A [M] (--interval LOW HIGH | --smallest K | --nearest TARGET K |
                      --above SHIFT K | --below SHIFT K | --until-mass SHARE) [options]
  rfddes count A [M] --interval LOW HIGH [--hertz | --buckling] [--params FILE.xml]
               [--read-as WORDS] [--memory GIB] [--scratch FOLDER] [--quiet]
  rfddes demo [plate | membrane] [options]    solve a built-in model
  rfddes params                               print the annotated default parameter list
  rfddes --help | --version

A and M are real symmetric or complex Hermitian. M is positive semidefinite;
without it, the identity.
The files are Matrix Market, Harwell-Boeing, PETSc binary, hypre's IJ, Octave's
text, tables of triplets or dense ones, or exports of CalculiX, Abaqus, Nastran
(DMIG) or ANSYS, plain or gzipped. A DMIG file alone gives both matrices;
FILE:NAME picks one of several.
To use N cores: mpirun -np N rfddes ...

Options:
  --interval LOW HIGH   the closed interval; -inf and inf are allowed
  --smallest K          the K algebraically smallest eigenvalues instead
  --nearest TARGET K    the K eigenvalues nearest to TARGET instead
  --above SHIFT K       the K next eigenvalues above SHIFT instead
  --below SHIFT K       the K next eigenvalues below SHIFT instead
  --until-mass SHARE    the fewest lowest modes whose effective masses reach that share,
                        such as 0.9, along x, y and z instead
  --buckling            the files are K and G, and the values are the load factors of
                        K x = lambda G x; --smallest gives the lowest positive ones
  --hertz               the interval, target, shift and results are frequencies f in Hz,
                        with lambda = (2 pi f)^2; from 0 includes rigid modes below 0
  --tol T               the largest backward error (default 1e-8)
  --method NAME         auto (default), rf-ddes, rf-krylov, amls or shift-invert
  --memory GIB          the most resident memory of each rank; by default what is free
  --scratch FOLDER      where factors go that do not fit in memory; by default the
                        folder for temporary files
  --params FILE.xml     a Teuchos parameter list, which may hold the interval;
                        options take precedence
  --start FILE.npy      start from these vectors, such as the modes of a similar model;
                        they change the time, never the answer
  --values FILE         write the eigenvalues here, not to standard output
  --vectors FILE        write the eigenvectors, n by k, to FILE.npy or FILE.mtx
  --stream-vectors      write them slice by slice, so they need not fit in memory
  --values-only         keep no eigenvectors, so that any number of eigenvalues fits in memory
  --mesh FILE.inp       the deck of CalculiX or Abaqus, if it is not beside the matrix
  --shapes FILE         write the mode shapes by node and direction as FILE.csv, or on
                        the mesh as FILE.vtu for ParaView
  --normalize max       scale each shape to a largest translation of 1, not to unit mass
  --participation FILE.csv
                        write the participation factors and effective masses
  --nodes SET | FILE    keep and write the vectors and shapes only at the nodes of this
                        set or file, so that any number of modes fits in memory
  --dofs FILE           the node and direction of each row, if they are neither in
                        the matrix file nor in a .dof or .mapping file beside it
  --read-as WORDS       how to read a file that fits two readings, such as dense or
                        heading; the message that refuses the file offers the words
  --report FILE.json    write the parameters, count, residuals and times
  --plot FILE.svg       draw the spectrum, the residuals, the effective mass and, with a
                        mesh, the first mode shapes
  --quiet               print no progress, hints or summary

Exit status:
  0  complete and converged
  1  any other failure
  2  bad input
  3  not converged or not certified; the results are written, and marked
)";
}

}  // namespace RFDDES
