// The element types of CalculiX and Abaqus.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "mesh/Mesh.hpp"

namespace RFDDES {

struct ElementType {
  /// CalculiX expands all but the first two into solids. `hinged` are trusses and membranes.
  enum class Family : std::uint8_t { solid, discrete, shell, beam, hinged, plane, axisymmetric };

  CellShape shape;
  Family family;
  std::uint8_t nodes;
  bool hasIncompatibleModes;  ///< In CalculiX, which gives them three nodes of their own.

  [[nodiscard]] bool isExpanded() const { return family != Family::solid && family != Family::discrete; }
  /// Puts the nodes of an element from the order of a deck into that of its shape.
  void reorder(std::vector<int>& element) const;
};

/// By its name in capitals.
std::optional<ElementType> elementTypeNamed(std::string_view name);

}  // namespace RFDDES
