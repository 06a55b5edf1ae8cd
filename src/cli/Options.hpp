// The command line.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/DemoModel.hpp"
#include "io/read/ReadAs.hpp"

namespace RFDDES {

enum class Command { solve, count, demo, params, help, version };

/// A text is empty if its option was not given.
struct Options {
  Command command = Command::help;
  const DemoModel* model = nullptr;  ///< For the command demo, instead of files.
  std::string aPath;
  std::string mPath;
  std::optional<std::pair<double, double>> interval;  ///< As given: in Hz if `hertz` is set.
  std::optional<long long> smallest;
  std::optional<std::pair<double, long long>> nearest;  ///< The target, as given, and how many.
  std::optional<std::pair<double, long long>> above;    ///< The same for a shift.
  std::optional<std::pair<double, long long>> below;
  std::optional<double> untilMass;  ///< A share, above 0 and up to 1.
  std::optional<double> tolerance;
  std::optional<double> memory;  ///< In GiB, for each rank.
  std::string scratchFolder;
  std::string method;
  std::string parametersPath;
  std::string startPath;
  std::string valuesPath;
  std::string vectorsPath;
  std::string reportPath;
  std::string plotPath;
  std::string shapesPath;
  std::string participationPath;
  std::string dofsPath;
  std::string meshPath;
  std::string nodesPath;  ///< Or the name of a set.
  ReadAs readAs;
  bool buckling = false;
  bool hertz = false;
  bool scalesToLargest = false;
  bool valuesOnly = false;
  bool streamVectors = false;
  bool quiet = false;

  [[nodiscard]] bool asksForNumber() const { return smallest || nearest || above || below || untilMass; }
  [[nodiscard]] bool needsLabels() const {
    return !shapesPath.empty() || !participationPath.empty() || !nodesPath.empty() || untilMass || scalesToLargest;
  }
  /// Whether the shapes go to a .vtu file.
  [[nodiscard]] bool writesGrid() const;
};

/// The arguments are those after the name of the program. Throws InputError.
Options parseOptions(const std::vector<std::string>& arguments);

std::string helpText();

}  // namespace RFDDES
