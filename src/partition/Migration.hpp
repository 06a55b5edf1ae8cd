// Moves the rows of a pencil to the ranks of their subdomains.
#pragma once

#include <vector>

#include "partition/RowPencil.hpp"
#include "partition/Separator.hpp"

namespace RFDDES {

/// The first part of a rank. Its parts end where those of the next rank start.
int firstPart(int rank, int ranks, int parts);

/// The rows that one rank received, renumbered rank by rank.
struct Migrated {
  std::vector<int> offsets;
  std::vector<int> newNumbers;  ///< Of the rows that this rank sent.
  std::vector<int> part;
  std::vector<int> role;
  RowScales scales;
  /// With the new global numbers as columns. An interface row keeps only the lower triangle of C and M_C.
  SparsePair matrices;
};

/// Collective.
Migrated migrate(const RowPencil& pencil, const Separator& separator);

}  // namespace RFDDES
