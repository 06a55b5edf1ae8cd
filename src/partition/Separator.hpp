// Cuts the graph of |A| + |M| into subdomains and the interface between them.
#pragma once

#include <vector>

#include "partition/RowPencil.hpp"

namespace RFDDES {

/// Where each row of a RowPencil goes. Interior rows of different parts share no entry.
struct Separator {
  enum Role : int {
    interior,
    interface,
    pivoted,  ///< On the interface, and left to the Schur solver, which can pivot.
  };

  int parts = 0;
  std::vector<int> part;
  std::vector<int> role;
};

/// Collective. A one-sided vertex separator of Zoltan2's partition. With no parts, every row is left to the Schur
/// solver.
Separator separate(const RowPencil& pencil, int parts);

}  // namespace RFDDES
