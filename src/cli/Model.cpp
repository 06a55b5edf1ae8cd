#include "cli/Model.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/LabelFile.hpp"
#include "io/read/NumpyVectors.hpp"
#include "io/read/PencilFiles.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// A map that was only found, and that no output needs, must not stop the solve.
void addLabels(const Options& options, PencilFiles& files, MPI_Comm comm) {
  std::string path = options.dofsPath;
  if (!path.empty() && !files.labels.rows.empty()) {
    throw InputError("--dofs has no use: " + options.aPath + " gives the node and direction of each row itself.");
  }
  if (path.empty() && files.labels.rows.empty() && options.command == Command::solve)
    path = labelFileBeside(options.aPath);
  broadcastText(comm, path);
  try {
    runTogether(comm, [&] {
      if (!path.empty()) files.labels = readLabels(decodeText(std::make_unique<FileSource>(path), path), files.a.size);
    });
  } catch (const InputError& error) {
    if (options.needsLabels() || !options.dofsPath.empty()) throw;
    files.labels = {};
    files.notes.push_back(std::string("The labels beside the matrix were not used. ") + error.what());
  }
  if (options.needsLabels() && files.labels.rows.empty()) {
    throw InputError(
        std::string(options.nodesPath.empty() ? "--shapes and --participation need" : "--nodes needs") +
        " the node and direction of each row, and the matrices have none. Name a file of them with --dofs.");
  }
}

}  // namespace

Model loadModel(const Options& options, bool buckling, const Console& console, MPI_Comm comm) {
  // A misspelt name should not have to wait until the matrices are read.
  if (!options.nodesPath.empty()) runOnFirstRank(comm, [&] { regularFileSize(options.nodesPath); });
  PencilFiles files;
  if (options.command == Command::demo) {
    const Share share{rankIn(comm), ranksIn(comm)};
    files.a = {options.model->stiffness(share), {}};
    files.m = {options.model->mass(share), {}};
  } else {
    console.progress("Reading " + options.aPath + (options.mPath.empty() ? "" : " and " + options.mPath));
    files = readPencilFiles(options.aPath, options.mPath, comm, options.readAs);
  }
  console.progress("A has " + std::to_string(files.a.size) + " rows");
  addLabels(options, files, comm);

  Model model;
  model.size = files.a.size;
  model.isComplex = files.a.imaginary || (files.m && files.m->imaginary);
  model.labels = std::move(files.labels);
  model.notes = std::move(files.notes);
  const bool vibrates = !buckling && !model.isComplex;
  if (!vibrates && !options.participationPath.empty()) {
    throw InputError(
        "--participation needs real modes of vibration, so it goes with neither buckling nor complex matrices.");
  }
  // The solver refuses matrices that differ in size.
  if (vibrates && !model.labels.rows.empty() && (!files.m || files.m->size == model.size)) {
    model.participation.emplace(model.labels, files.m ? &*files.m : nullptr, files.a.range, comm);
  }
  if (!options.nodesPath.empty()) {
    model.labels.rows = picked(model.labels.rows, model.kept.emplace(options.nodesPath, model.labels, comm).rows());
  }
  if (options.shapesPath.empty()) model.labels = Labels();
  const std::size_t entries = std::max(files.a.values.size(), files.m ? files.m->values.size() : 0);
  model.a = makeTpetraParts(std::move(files.a), comm);
  if (files.m) model.m = makeTpetraParts(std::move(*files.m), comm);
  makeRoomFor(entries);
  return model;
}

Teuchos::RCP<const Tpetra::MultiVector<double>> loadStart(const std::string& path, const Model& model, MPI_Comm comm) {
  Teuchos::RCP<const Tpetra::MultiVector<double>> start;
  runTogether(comm, [&] {
    const VectorRows rows = readNumpyVectors(path, model.size, Share{rankIn(comm), ranksIn(comm)}.rows(model.size));
    if (rows.count == 0) return;
    // For a real pencil, the two parts of a complex vector are two vectors.
    start = makeTpetraVectors(*model.a.real, rows.count, rows.complex, rows.entries.data());
    if (model.isComplex && !rows.complex) start = withImaginaryParts(*start);
  });
  return start;
}

}  // namespace RFDDES
