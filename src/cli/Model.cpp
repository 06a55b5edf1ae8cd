#include "cli/Model.hpp"

#include <algorithm>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "cli/NodeChoice.hpp"
#include "io/Collective.hpp"
#include "io/read/NumpyVectors.hpp"
#include "modal/ModelFiles.hpp"
#include "modal/StiffSupports.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// A misspelt name should not have to wait until the matrices are read.
DeckFile openDeck(const Options& options, MPI_Comm comm) {
  const bool namesSet =
      !options.nodesPath.empty() && !onEveryRank(comm, rankIn(comm) > 0 || namesFileOfNodes(options.nodesPath));
  DeckFile file(options.aPath, options.meshPath, namesSet || options.writesGrid(), comm);
  if (options.writesGrid() && file.deck() == nullptr)
    throw InputError(options.shapesPath + ": a .vtu file needs the mesh. Name its deck with --mesh.");
  if (namesSet) nodesOfSet(options.nodesPath, file.deck());
  return file;
}

PencilFiles readMatrices(const Options& options, const Console& console, MPI_Comm comm) {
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
  if (options.command != Command::count) addLabels(files, options.aPath, options.dofsPath, options.needsLabels(), comm);
  if (options.needsLabels() && files.labels.rows.empty()) {
    throw InputError(
        std::string(options.untilMass           ? "--until-mass needs"
                    : options.scalesToLargest   ? "--normalize max needs"
                    : options.nodesPath.empty() ? "--shapes and --participation need"
                                                : "--nodes needs") +
        " the node and direction of each row, and the matrices have none. Name a file of them with --dofs.");
  }
  return files;
}

void addMasses(const Options& options, const PencilFiles& files, const FittedDeck* deck, Model& model, MPI_Comm comm) {
  const LocalRows* mass = files.m ? &*files.m : nullptr;
  if (mass != nullptr && mass->size != model.size)
    throw InputError(text("A and M differ in size: A has ", model.size, " rows and M has ", mass->size, "."));
  RigidMotions motions;
  runTogether(comm, [&] { motions = rigidMotions(files.labels, deck); });
  model.participation.emplace(motions, mass, files.a.range, comm);
  if (deck == nullptr) model.notes.emplace_back(assumedWithoutMesh);
  if (options.untilMass) model.belowSupports = shiftBelowSupports(files.a, mass, comm);
}

void chooseNodes(const Options& options, const Labels& labels, const Deck* deck, Model& model, MPI_Comm comm) {
  std::vector<int> rows;
  runOnFirstRank(comm, [&] {
    model.nodes = chosenNodes(options.nodesPath, labels, deck, model.notes);
    rows = rowsOfNodes(labels, model.nodes);
    if (rows.empty() && !options.vectorsPath.empty())
      throw InputError(options.nodesPath + ": none of these nodes has a row in the matrices, so --vectors has none.");
  });
  if (!options.vectorsPath.empty()) model.kept.emplace(std::move(rows), model.size, comm);
}

/// Adds all that is made of the vectors by the labels of their rows.
void addStructure(const Options& options, bool buckling, DeckFile deck, PencilFiles& files, Model& model,
                  MPI_Comm comm) {
  const bool vibrates = !buckling && !model.isComplex;
  if (!vibrates && (options.untilMass || !options.participationPath.empty())) {
    throw InputError(std::string(options.untilMass ? "--until-mass" : "--participation") +
                     " needs real modes of vibration, so it goes with neither buckling nor complex matrices.");
  }
  const bool hasShapes = !options.shapesPath.empty() || !options.plotPath.empty() || options.scalesToLargest;
  Structure structure = std::move(deck).fit(files, hasShapes);
  model.notes = std::move(files.notes);
  if (vibrates && !files.labels.rows.empty()) addMasses(options, files, structure.deck(), model, comm);
  if (!options.nodesPath.empty()) chooseNodes(options, files.labels, structure.deck(), model, comm);
  model.values = std::move(structure.values);
  if (!structure.fitted) return;
  model.meshPath = structure.fitted->name;
  if (hasShapes && rankIn(comm) == 0) model.mesh = std::move(structure.fitted->mesh);
}

}  // namespace

Model loadModel(const Options& options, bool buckling, bool hasVectors, const Console& console, MPI_Comm comm) {
  DeckFile deck = openDeck(options, comm);
  PencilFiles files = readMatrices(options, console, comm);
  Model model;
  model.size = files.a.size;
  model.isComplex = files.a.imaginary || (files.m && files.m->imaginary);
  if (hasVectors) {
    addStructure(options, buckling, std::move(deck), files, model, comm);
  } else {
    model.notes = std::move(files.notes);
  }
  files.labels = {};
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
