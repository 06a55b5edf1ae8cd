// Takes entries that are spread over the ranks in any way to the owners of their rows.
#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// The entries that one rank has come by, in one list or several.
struct Piece {
  using Lists = std::vector<std::vector<StoredEntry>>;

  int size = 0;  ///< Of the whole matrix.
  Storage storage;
  Lists real;
  Lists imaginary;
};

class RoutedEntries {
 public:
  /// Collective. The ranks own consecutive ranges of rows, in their order. `name` is for messages.
  RoutedEntries(Piece piece, RowRange own, std::string name, MPI_Comm comm);

  /// Whether findMirroredPair() finds one that bears on this rank's rows.
  [[nodiscard]] bool hasMirroredPair() const;
  /// Repeated entries are summed in the order of the ranks that had them.
  [[nodiscard]] FileRows rows() const;

 private:
  /// The entries of other ranks that bear on this rank's rows.
  struct Arrivals {
    std::vector<StoredEntry> earlier;
    std::vector<StoredEntry> later;

    [[nodiscard]] EntryLists around(const Piece::Lists& own) const;
  };
  [[nodiscard]] std::vector<std::vector<StoredEntry>> forOthers(const Piece::Lists& lists,
                                                                const std::vector<int>& ends) const;
  [[nodiscard]] Arrivals exchange(const Piece::Lists& lists, const std::vector<int>& ends) const;

  Piece piece_;
  RowRange own_;
  std::string name_;
  MPI_Comm comm_;
  Arrivals real_;
  Arrivals imaginary_;
};

}  // namespace RFDDES
