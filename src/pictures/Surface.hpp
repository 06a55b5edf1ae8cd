// What can be seen of a mesh from outside.
#pragma once

#include <vector>

#include "mesh/Mesh.hpp"

namespace RFDDES {

struct Facet {
  enum class Kind {
    line,
    sheet,  ///< Is seen from both sides.
    skin    ///< Of a solid. Its nodes run anticlockwise as seen from outside.
  };

  Kind kind;
  std::vector<int> nodes;
};

/// The lines, the shells, and the faces of solids that no other solid shares. Where those are more than `mostFacets`,
/// nodes that lie close together are merged.
std::vector<Facet> surfaceOf(const Mesh& mesh, int mostFacets);

/// The diagonal of the box round the facets.
double extentOf(const Mesh& mesh, const std::vector<Facet>& facets);
/// Twice the area of a polygon, along its normal.
Point areaOf(const std::vector<Point>& corners);

}  // namespace RFDDES
