// The files that say what the rows of the matrices stand for: a map of labels, and a deck.
//
// Either may be named, or be found beside the first matrix. One that was only found, and that nothing depends on, must
// not stop a solve, so its faults become notes. All functions are collective, and throw InputError on every rank.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>

#include "io/read/PencilFiles.hpp"
#include "modal/FittedDeck.hpp"
#include "modal/NodeValues.hpp"

namespace RFDDES {

/// `named` may be empty. The labels stay empty if there is no map.
void addLabels(PencilFiles& files, const std::string& matrixPath, const std::string& named, bool isNeeded,
               MPI_Comm comm);

/// Not collective. Empty if there is none.
std::string deckBeside(const std::string& matrixPath);

struct Structure {
  std::optional<FittedDeck> fitted;
  NodeValues values;  ///< On rank 0, if they were asked for.

  [[nodiscard]] const FittedDeck* deck() const { return fitted ? &*fitted : nullptr; }
};

class DeckFile {
 public:
  /// One that is named or needed is read at once, so that its faults need not wait for the matrices.
  DeckFile(const std::string& matrixPath, const std::string& named, bool isNeeded, MPI_Comm comm);

  /// Null unless it has been read.
  [[nodiscard]] const Deck* deck() const { return deck_ ? &*deck_ : nullptr; }
  /// Adds to the notes of the files.
  Structure fit(PencilFiles& files, bool withValues) &&;

 private:
  void read();

  MPI_Comm comm_;
  std::string path_;
  std::optional<Deck> deck_;
};

}  // namespace RFDDES
