#include "modal/Outlines.hpp"

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

void addShell(const Mesh& mesh, const Mesh::Cell& cell, std::vector<Outline>& outlines) {
  const int corners = cell.size() % 3 == 0 ? 3 : 4;
  const auto at = [&](int k) { return mesh.points[cell[k]]; };
  const Point normal = cross(at(2) - at(0), at(corners - 1) - at(1)).unit();
  for (int k = 0; k < cell.size(); ++k) {
    Outline& outline = outlines[cell[k]];
    outline.copies = k < corners && cell.size() > corners ? 3 : 2;
    outline.axes[0] = outline.axes[0] + normal;
  }
}

void addBeam(const Mesh& mesh, const Mesh::Cell& cell, std::vector<Outline>& outlines) {
  const Point chord = mesh.points[cell[1]] - mesh.points[cell[0]];
  const bool isQuadratic = cell.size() == 3;
  const Point bulge = isQuadratic ? mesh.points[cell[2]] - mesh.points[cell[0]] - 0.5 * chord : Point();
  for (int k = 0; k < cell.size(); ++k) {
    const Point tangent = (chord + (k == 0 ? 4 : k == 1 ? -4 : 0) * bulge).unit();
    Outline& outline = outlines[cell[k]];
    const Point second = cross(tangent, outline.section.firstAxis).unit();
    outline.copies = isQuadratic && k < 2 ? 8 : 4;
    outline.axes = {outline.axes[0] + cross(second, tangent), outline.axes[1] + second};
  }
}

}  // namespace

Point Outline::offsetOf(int copy) const {
  // The corners of a beam, and then the middles of its sides.
  constexpr std::array<std::array<double, 2>, 8> round{
      {{-1, 1}, {-1, -1}, {1, -1}, {1, 1}, {-1, 0}, {0, -1}, {1, 0}, {0, 1}}};
  const std::array<double, 2> side = copies > 3 ? round[copy] : std::array{2.0 * copy / (copies - 1) - 1, 0.0};
  const double reach = section.isRound && copy < 4 ? std::sqrt(0.125) : 0.5;
  const auto along = [&](int k) { return (reach * side[k] - section.offsets[k]) * section.sizes[k] * axes[k].unit(); };
  return along(0) + along(1);
}

std::vector<Outline> outlinesOf(const Deck& deck) {
  std::vector<Outline> outlines(deck.mesh.numbers.size());
  for (int k = 0; k < length(deck.types); ++k) {
    const ElementType::Family family = deck.types[k].family;
    if (family != ElementType::Family::shell && family != ElementType::Family::beam) continue;
    for (const int node : deck.mesh.cell(k)) {
      if (deck.sectionOf[k] >= 0) outlines[node].section = deck.sections[deck.sectionOf[k]];
    }
    (family == ElementType::Family::shell ? addShell : addBeam)(deck.mesh, deck.mesh.cell(k), outlines);
  }
  for (const auto& [node, sizes] : deck.nodalSizes) outlines[node].section.sizes = sizes;
  return outlines;
}

}  // namespace RFDDES
