#include "pictures/Surface.hpp"

#include <map>
#include <set>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Kind = Facet::Kind;

/// The facets of a shape, by the places of its nodes. A quadratic face has a corner at every other place.
struct Pattern {
  Kind kind;
  std::vector<std::vector<int>> facets;
};

const Pattern& patternOf(CellShape shape) {
  using S = CellShape;
  static const std::map<CellShape, Pattern> all{
      {S::vertex, {Kind::line, {}}},
      {S::line, {Kind::line, {{0, 1}}}},
      {S::quadraticLine, {Kind::line, {{0, 2, 1}}}},
      {S::triangle, {Kind::sheet, {{0, 1, 2}}}},
      {S::quad, {Kind::sheet, {{0, 1, 2, 3}}}},
      {S::quadraticTriangle, {Kind::sheet, {{0, 3, 1, 4, 2, 5}}}},
      {S::quadraticQuad, {Kind::sheet, {{0, 4, 1, 5, 2, 6, 3, 7}}}},
      {S::tetra, {Kind::skin, {{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}}},
      {S::pyramid, {Kind::skin, {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}}},
      {S::wedge, {Kind::skin, {{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}}},
      {S::hexahedron,
       {Kind::skin, {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}},
      {S::quadraticTetra,
       {Kind::skin, {{0, 4, 1, 5, 2, 6}, {0, 4, 1, 8, 3, 7}, {1, 5, 2, 9, 3, 8}, {2, 6, 0, 7, 3, 9}}}},
      {S::quadraticWedge,
       {Kind::skin,
        {{0, 6, 1, 7, 2, 8},
         {3, 9, 4, 10, 5, 11},
         {0, 6, 1, 13, 4, 9, 3, 12},
         {1, 7, 2, 14, 5, 10, 4, 13},
         {2, 8, 0, 12, 3, 11, 5, 14}}}},
      {S::quadraticHexahedron,
       {Kind::skin,
        {{0, 8, 1, 9, 2, 10, 3, 11},
         {4, 12, 5, 13, 6, 14, 7, 15},
         {0, 8, 1, 17, 5, 12, 4, 16},
         {1, 9, 2, 18, 6, 13, 5, 17},
         {2, 10, 3, 19, 7, 14, 6, 18},
         {3, 11, 0, 16, 4, 15, 7, 19}}}}};
  return all.at(shape);
}

std::vector<int> sortedSet(std::vector<int> nodes) {
  sortUnique(nodes);
  return nodes;
}

template <class Nodes>
Point centreOf(const Mesh& mesh, const Nodes& nodes) {
  Point sum;
  for (const int node : nodes) sum = sum + mesh.points[node];
  return 1.0 / length(nodes) * sum;
}

std::vector<Facet> outerFacets(const Mesh& mesh) {
  std::vector<Facet> facets;
  std::map<std::vector<int>, Facet> unshared;
  for (int k = 0; k < length(mesh.shapes); ++k) {
    const Mesh::Cell cell = mesh.cell(k);
    const Pattern& pattern = patternOf(mesh.shapes[k]);
    for (const std::vector<int>& places : pattern.facets) {
      Facet facet{pattern.kind, mapped(places, [&](int place) { return cell[place]; })};
      if (facet.kind != Kind::skin) {
        facets.push_back(std::move(facet));
      } else if (std::vector<int> key = sortedSet(facet.nodes); unshared.erase(key) == 0) {
        const Point outward = centreOf(mesh, facet.nodes) - centreOf(mesh, cell);
        if (dot(areaOf(picked(mesh.points, facet.nodes)), outward) < 0)
          std::reverse(facet.nodes.begin(), facet.nodes.end());
        unshared.emplace(std::move(key), std::move(facet));
      }
    }
  }
  for (auto& entry : unshared) facets.push_back(std::move(entry.second));
  return facets;
}

/// Each node gives way to the first one in its box of a grid. The two sides of a thin wall may then become one.
std::vector<Facet> coarsened(const Mesh& mesh, const std::vector<Facet>& facets, double width) {
  std::map<std::array<double, 3>, int> firsts;
  const auto firstNear = [&](int node) {
    const Point place = 1 / width * mesh.points[node];
    return firsts.emplace(std::array{std::floor(place[0]), std::floor(place[1]), std::floor(place[2])}, node)
        .first->second;
  };
  std::set<std::vector<int>> seen;
  std::vector<Facet> fewer;
  for (const Facet& facet : facets) {
    const bool isLine = facet.kind == Kind::line;
    std::vector<int> nodes = mapped(facet.nodes, firstNear);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    const std::vector<int> key = sortedSet(nodes);
    if (length(key) >= (isLine ? 2 : 3) && seen.insert(key).second)
      fewer.push_back({isLine ? Kind::line : Kind::sheet, std::move(nodes)});
  }
  return fewer;
}

}  // namespace

Point areaOf(const std::vector<Point>& corners) {
  Point sum;
  for (std::size_t k = 2; k < corners.size(); ++k)
    sum = sum + cross(corners[k - 1] - corners[0], corners[k] - corners[0]);
  return sum;
}

double extentOf(const Mesh& mesh, const std::vector<Facet>& facets) {
  Point least{{infinity, infinity, infinity}};
  Point most = -1 * least;
  for (const Facet& facet : facets) {
    for (const int node : facet.nodes) {
      for (int axis = 0; axis < 3; ++axis) {
        least[axis] = std::min(least[axis], mesh.points[node][axis]);
        most[axis] = std::max(most[axis], mesh.points[node][axis]);
      }
    }
  }
  return facets.empty() ? 0 : (most - least).norm();
}

std::vector<Facet> surfaceOf(const Mesh& mesh, int mostFacets) {
  const std::vector<Facet> all = outerFacets(mesh);
  std::vector<Facet> facets = all;
  // The first grid is about as fine as the pixels of a picture.
  constexpr double finest = 1.0 / 300;
  constexpr double growth = 1.4;
  for (double width = finest * extentOf(mesh, all); length(facets) > mostFacets && width > 0; width *= growth)
    facets = coarsened(mesh, all, width);
  return facets;
}

}  // namespace RFDDES
