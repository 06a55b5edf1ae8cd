#include "cli/Outputs.hpp"

#include <algorithm>
#include <list>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/LabelFile.hpp"
#include "io/read/PencilFiles.hpp"
#include "io/write/PendingFile.hpp"
#include "io/write/ValuesText.hpp"
#include "modal/ModelFiles.hpp"

namespace RFDDES {
namespace {

using Kind = Destination::Kind;

enum Text { values, report };

Destination standardOutput() {
  return {"standard output", {}, Kind::standardOutput};
}
Destination standardError() {
  return {"standard error", {}, Kind::standardError};
}

bool isPrinted(const std::optional<Destination>& destination) {
  return destination && destination->kind == Kind::standardOutput;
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
  const Texts paths{options.valuesPath, options.reportPath, options.plotPath, options.participationPath};
  for (std::size_t k = 0; k < paths.size(); ++k) {
    if (!paths[k].empty()) texts_[k] = all.emplace_back(checked(paths[k]));
  }
  if (!options.shapesPath.empty()) shapes_ = all.emplace_back(checked(options.shapesPath));
  if (shapes_.kind != Kind::file) throw InputError(shapes_.name + ": the shapes need a regular file.");
  refuseClashes(all, {options.startPath});  // The vectors may replace their start, which is read before.
  if (vectorsFormat_) vectors_ = all.emplace_back(checked(options.vectorsPath));
  if (vectors_.kind != Kind::file) {
    throw InputError(vectors_.name + ": the vectors need a regular file, since each rank writes its own parts of it.");
  }
  const std::string dofs =
      options.dofsPath.empty() && options.needsLabels() ? labelFileBeside(options.aPath) : options.dofsPath;
  refuseClashes(all, {MatrixSource(options.aPath).path, MatrixSource(options.mPath).path, options.parametersPath, dofs,
                      options.nodesPath, options.meshPath.empty() ? deckBeside(options.aPath) : options.meshPath});
  if (!texts_[values] && std::none_of(texts_.begin(), texts_.end(), isPrinted)) texts_[values] = standardOutput();
}

void Outputs::openVectors(int size, bool complex) {
  if (vectorsFormat_) vectorsFile_.emplace(vectors_, *vectorsFormat_, size, comm_, complex);
}

void Outputs::appendVectors(const std::vector<const double*>& columns) {
  if (vectorsFile_) vectorsFile_->append(columns);
}

void Outputs::finishVectors(bool converged) {
  if (vectorsFile_) vectorsFile_->finishWriting(converged);
  runOnFirstRank(comm_, [&] {
    if (shapesFile_) shapesFile_->finishWriting();
  });
}

void Outputs::publish(const Texts& texts) {
  std::list<PendingFile> files;
  runOnFirstRank(comm_, [&] {
    for (std::size_t k = 0; k < texts.size(); ++k) {
      const std::optional<Destination>& destination = texts_[k];
      if (!destination || destination->kind != Kind::file) continue;
      const PendingFile& file = files.emplace_back(*destination, MPI_COMM_SELF);
      file.writeAt(0, texts[k]);
      file.finishWriting();
    }
  });
  if (vectorsFile_) vectorsFile_->commit();
  // Streams come last: a reader that leaves early, as `head` does, must not cost the files.
  runOnFirstRank(comm_, [&] {
    if (shapesFile_) shapesFile_->commit();
    for (PendingFile& file : files) file.commit();
    for (std::size_t k = 0; k < texts.size(); ++k) {
      const std::optional<Destination>& destination = texts_[k];
      if (destination && destination->kind != Kind::file) writeToStream(*destination, texts[k]);
    }
  });
}

void Outputs::printSummary(const std::string& summary) const {
  runOnFirstRank(comm_, [&] {
    if (std::any_of(texts_.begin() + report, texts_.end(), isPrinted)) return writeToStream(standardError(), summary);
    writeToStream(standardOutput(), isPrinted(texts_[values]) ? asComment(summary) : summary);
  });
}

void printResult(const std::string& text, MPI_Comm comm) {
  runOnFirstRank(comm, [&] { writeToStream(standardOutput(), text); });
}

}  // namespace RFDDES
