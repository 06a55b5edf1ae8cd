// Where CalculiX puts the copies of a node when it expands a shell or a beam.
//
// Their distance from the node is the arm of a rotation. Without it, a shaft would have no inertia about its own axis.
#pragma once

#include <vector>

#include "mesh/Deck.hpp"

namespace RFDDES {

struct Outline {
  int copies = 0;  ///< 2 or 3 through a shell, 4 or 8 round a beam, and 0 if unknown.
  Deck::Section section;
  std::array<Point, 2> axes;  ///< Along the sizes of the section.

  /// From the node, for each copy in the order of their rows.
  [[nodiscard]] Point offsetOf(int copy) const;
};

/// For each node. It means nothing where the elements differ in section or direction, since that node is a knot.
std::vector<Outline> outlinesOf(const Deck& deck);

}  // namespace RFDDES
