#include "modal/ModelFiles.hpp"

#include <memory>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/LabelFile.hpp"

namespace RFDDES {

void addLabels(PencilFiles& files, const std::string& matrixPath, const std::string& named, bool isNeeded,
               MPI_Comm comm) {
  if (!files.labels.rows.empty()) {
    if (named.empty()) return;
    throw InputError("--dofs has no use: " + matrixPath + " gives the node and direction of each row itself.");
  }
  std::string path = named.empty() ? labelFileBeside(matrixPath) : named;
  broadcastText(comm, path);
  try {
    runTogether(comm, [&] {
      if (!path.empty()) files.labels = readLabels(decodeText(std::make_unique<FileSource>(path), path), files.a.size);
    });
  } catch (const InputError& error) {
    if (isNeeded || !named.empty()) throw;
    files.labels = {};
    files.notes.push_back(std::string("The labels beside the matrix were not used. ") + error.what());
  }
}

std::string deckBeside(const std::string& matrixPath) {
  return fileBeside(MatrixSource(matrixPath).path, {".inp", ".inp.gz"});
}

DeckFile::DeckFile(const std::string& matrixPath, const std::string& named, bool isNeeded, MPI_Comm comm)
    : comm_(comm), path_(named.empty() ? deckBeside(matrixPath) : named) {
  broadcastText(comm_, path_);
  if (!path_.empty() && (isNeeded || !named.empty())) read();
}

void DeckFile::read() {
  runTogether(comm_, [&] {
    if (!regularFileSize(path_)) throw InputError(path_ + ": a deck must be a regular file, since each rank reads it.");
    LineReader lines(decodeText(std::make_unique<FileSource>(path_), path_));
    deck_ = readDeck(lines, openRegularFile);
  });
}

Structure DeckFile::fit(PencilFiles& files, bool withValues) && {
  const bool isNeeded = deck_.has_value();
  if (files.labels.rows.empty() && isNeeded) {
    throw InputError(path_ + ": a mesh needs the node and direction of each row, and the matrices have none. Name a " +
                     "file of them with --dofs.");
  }
  Structure structure;
  const auto addValues = [&] {
    if (withValues)
      runOnFirstRank(comm_, [&] { structure.values = nodeValues(files.labels, structure.deck(), files.notes); });
  };
  if (!files.labels.rows.empty() && !path_.empty()) {
    try {
      if (!isNeeded) read();
      runTogether(comm_, [&] { structure.fitted.emplace(std::move(deck_.value()), files.labels); });
      addValues();
      files.notes.insert(files.notes.end(), structure.deck()->notes.begin(), structure.deck()->notes.end());
      return structure;
    } catch (const InputError& error) {
      if (isNeeded) throw;
      structure.fitted.reset();
      files.notes.push_back(std::string("The deck beside the matrix was not used. ") + error.what());
    }
  }
  addValues();
  return structure;
}

}  // namespace RFDDES
