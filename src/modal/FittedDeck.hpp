// A deck, with the meaning that it gives to each row of the matrices.
//
// CalculiX expands shells and beams into solids, and labels the rows of each new node with the deck's node. It also
// adds nodes that the deck lacks: three for the incompatible modes of an element, two for a knot between shells or
// beams, and those of a rigid body. Its rows ascend with its own numbers, in which the deck's nodes come first.
#pragma once

#include <cstdint>
#include <vector>

#include "io/Labels.hpp"
#include "mesh/Deck.hpp"

namespace RFDDES {

struct RowRole {
  enum class Kind : std::uint8_t {
    own,       ///< Of the deck's node itself.
    copy,      ///< Of a node on the outline of a shell or a beam.
    held,      ///< Strains a section whose node does not move in that direction.
    rotation,  ///< Of a knot, a coupling or a rigid body, by a node that the deck lacks.
    origin,    ///< The translation of a rigid body without a reference node.
    internal   ///< Strains an element.
  };

  Kind kind = Kind::internal;
  int node = -1;   ///< In the mesh.
  Point offset{};  ///< Of a copy from that node.
};

struct FittedDeck : Deck {
  /// Throws InputError, which says how, if the deck is not that of these rows.
  FittedDeck(Deck deck, const Labels& labels);

  /// The axes along which the rows of a node move.
  [[nodiscard]] const Axes& rowAxes(int node) const {
    return isOfCalculix && !exportsLocalAxes ? globalAxes : axesOf(node);
  }

  std::vector<RowRole> roles;
  bool isAxisymmetric = false;
  std::vector<bool> isPlane;  ///< For each node, whether all its elements lie in the plane of x and y.
};

}  // namespace RFDDES
