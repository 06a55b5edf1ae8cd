// Takes entries that are spread over the ranks in any way to the owners of their rows.
#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

class RoutedEntries {
 public:
  /// Collective. The ranks own consecutive ranges of rows, in their order. `name` is for messages.
  RoutedEntries(Piece piece, RowRange own, std::string name, MPI_Comm comm);

  /// Whether findMirroredPair() finds one that bears on this rank's rows.
  [[nodiscard]] bool hasMirroredPair() const;
  /// Repeated entries are summed in the order of the ranks that had them.
  [[nodiscard]] FileRows rows() const;

 private:
  /// Collective. Leaves the entries of all ranks that bear on this rank's rows, in the order of the ranks.
  void exchange(Piece::Lists& lists, const std::vector<int>& ends) const;
  /// Collective. Appends what each rank sends to that rank's lists.
  void sendAndReceive(const Piece::Lists& outgoing, std::vector<Piece::Lists>& arrivals) const;

  Piece piece_;
  RowRange own_;
  std::string name_;
  MPI_Comm comm_;
};

}  // namespace RFDDES
