#include "cli/Outputs.hpp"

#include <list>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/write/PendingFile.hpp"
#include "io/write/ValuesText.hpp"

namespace RFDDES {
namespace {

using Kind = Destination::Kind;

Destination standardOutput() {
  return {"standard output", {}, Kind::standardOutput};
}
Destination standardError() {
  return {"standard error", {}, Kind::standardError};
}

bool goesTo(const std::optional<Destination>& destination, Kind kind) {
  return destination && destination->kind == kind;
}

Destination checked(const std::string& name) {
  Destination destination = name == "-" ? standardOutput() : resolveDestination(name);
  // Only an attempt shows whether the folder takes a new file.
  if (destination.kind == Kind::file) const PendingFile trial(destination, MPI_COMM_SELF);
  return destination;
}

}  // namespace

Outputs::Outputs(const Options& options, MPI_Comm comm) : comm_(comm) {
  if (!options.vectorsPath.empty()) vectorsFormat_ = vectorsFormatOf(options.vectorsPath);
  runOnFirstRank(comm_, [&] { resolve(options); });
}

void Outputs::resolve(const Options& options) {
  std::vector<Destination> all;
  if (!options.valuesPath.empty()) values_ = all.emplace_back(checked(options.valuesPath));
  if (!options.reportPath.empty()) report_ = all.emplace_back(checked(options.reportPath));
  if (!options.plotPath.empty()) plot_ = all.emplace_back(checked(options.plotPath));
  if (vectorsFormat_) vectors_ = all.emplace_back(checked(options.vectorsPath));
  if (vectors_.kind != Kind::file) {
    throw InputError(vectors_.name + ": the vectors need a regular file, since each rank writes its own parts of it.");
  }
  refuseClashes(all, {options.aPath, options.mPath, options.parametersPath});
  if (!values_ && !goesTo(report_, Kind::standardOutput)) values_ = standardOutput();
}

VectorsFile* Outputs::openVectors(int size, bool complex) {
  return vectorsFormat_ ? &vectorsFile_.emplace(vectors_, *vectorsFormat_, size, comm_, complex) : nullptr;
}

void Outputs::publish(const std::string& values, const std::string& report, const std::string& plot) {
  std::list<PendingFile> files;
  runOnFirstRank(comm_, [&] {
    const auto stage = [&](const std::optional<Destination>& destination, const std::string& text) {
      if (!destination || destination->kind != Kind::file) return;
      const PendingFile& file = files.emplace_back(*destination, MPI_COMM_SELF);
      file.writeAt(0, text);
      file.finishWriting();
    };
    stage(values_, values);
    stage(report_, report);
    stage(plot_, plot);
  });
  if (vectorsFile_) vectorsFile_->commit();
  // Streams come last: a reader that leaves early, as `head` does, must not cost the files.
  runOnFirstRank(comm_, [&] {
    for (PendingFile& file : files) file.commit();
    if (values_ && values_->kind != Kind::file) writeToStream(*values_, values);
    if (report_ && report_->kind != Kind::file) writeToStream(*report_, report);
    if (plot_ && plot_->kind != Kind::file) writeToStream(*plot_, plot);
  });
}

void Outputs::printSummary(const std::string& summary) const {
  runOnFirstRank(comm_, [&] {
    if (goesTo(report_, Kind::standardOutput)) return writeToStream(standardError(), summary);
    writeToStream(standardOutput(), goesTo(values_, Kind::standardOutput) ? asComment(summary) : summary);
  });
}

void printResult(const std::string& text, MPI_Comm comm) {
  runOnFirstRank(comm, [&] { writeToStream(standardOutput(), text); });
}

}  // namespace RFDDES
