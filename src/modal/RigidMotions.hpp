// The value of each row when the whole structure moves by 1 along an axis, or turns by 1 about it.
#pragma once

#include <vector>

#include "io/Labels.hpp"
#include "modal/FittedDeck.hpp"

namespace RFDDES {

struct RigidMotions {
  int count = 3;               ///< Along x, y and z; with a deck, also about them, through the origin.
  std::vector<double> values;  ///< Row by row.

  [[nodiscard]] const double* row(int k) const { return values.data() + static_cast<std::size_t>(count) * k; }
};

/// Without a deck, the directions 1 to 3 count as translations along the global axes.
RigidMotions rigidMotions(const Labels& labels, const FittedDeck* deck);

constexpr const char* assumedWithoutMesh =
    "Without a mesh, the effective masses assume that the directions 1 to 3 of every node are translations along the "
    "global axes. That is wrong for local axes, and in CalculiX for the internal nodes of C3D8I, S4, B31, knots and "
    "rigid bodies. Name the deck as the mesh to have them right.";

}  // namespace RFDDES
