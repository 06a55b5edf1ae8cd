#include "mesh/ElementType.hpp"

#include <algorithm>
#include <utility>

#include "io/Words.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

using Family = ElementType::Family;
using Shapes = std::vector<std::pair<int, CellShape>>;

/// Types whose names are one of the prefixes, then a number, and then any letters for their variants.
struct Series {
  std::vector<std::string_view> prefixes;
  Family family;
  const Shapes& shapes;  ///< By their number of nodes.
  int surplus = 0;       ///< Of the nodes over that number. A beam is named for the degree of its shape functions.
};

std::optional<ElementType> inSeries(std::string_view name, const Series& series) {
  for (const std::string_view prefix : series.prefixes) {
    if (name.substr(0, prefix.size()) != prefix) continue;
    const std::string_view rest = name.substr(prefix.size());
    const long long number = parseInteger(rest.substr(0, rest.find_first_not_of("0123456789"))).value_or(-1);
    for (const auto& [nodes, shape] : series.shapes) {
      if (number == nodes - series.surplus) return {{shape, series.family, static_cast<std::uint8_t>(nodes), false}};
    }
  }
  return std::nullopt;
}

/// The regular name of a type with the same nodes.
std::string_view regularName(std::string_view name) {
  static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> others{
      {"S3", {"STRI3"}},
      {"S6", {"STRI65"}},
      {"B31R", {"B23", "B23H", "B33", "B33H", "FRAME2D", "FRAME3D"}},
      {"SPRING1", {"MASS", "ROTARYI", "DCOUP2D", "DCOUP3D"}},
      {"SPRING2", {"SPRINGA", "DASHPOTA", "GAPUNI"}}};
  for (const auto& [regular, names] : others) {
    if (std::find(names.begin(), names.end(), name) != names.end()) return regular;
  }
  return name;
}

}  // namespace

void ElementType::reorder(std::vector<int>& element) const {
  // A deck has the middle of a line between its ends, and goes round the triangles of a wedge the other way.
  if (shape == CellShape::quadraticLine) element = picked(element, {0, 2, 1});
  if (shape == CellShape::wedge) element = picked(element, {0, 2, 1, 3, 5, 4});
  if (shape == CellShape::quadraticWedge) element = picked(element, {0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13});
}

std::optional<ElementType> elementTypeNamed(std::string_view name) {
  using S = CellShape;
  static const Shapes volumes{{4, S::tetra},
                              {5, S::pyramid},
                              {6, S::wedge},
                              {8, S::hexahedron},
                              {10, S::quadraticTetra},
                              {15, S::quadraticWedge},
                              {20, S::quadraticHexahedron}};
  static const Shapes areas{{3, S::triangle}, {4, S::quad}, {6, S::quadraticTriangle}, {8, S::quadraticQuad}};
  static const Shapes lines{{2, S::line}, {3, S::quadraticLine}};
  static const Shapes links{{1, S::vertex}, {2, S::line}};
  static const std::vector<Series> all{{{"C3D", "DC3D", "AC3D", "F3D", "SC", "COH3D"}, Family::solid, volumes},
                                       {{"S"}, Family::shell, areas},
                                       {{"M3D", "R3D"}, Family::hinged, areas},
                                       {{"CPS", "CPE"}, Family::plane, areas},
                                       {{"CAX"}, Family::axisymmetric, areas},
                                       {{"B2", "B3", "PIPE2", "PIPE3"}, Family::beam, lines, 1},
                                       {{"T2D", "T3D"}, Family::hinged, lines},
                                       {{"SPRING", "DASHPOT", "CONN2D", "CONN3D", "RB3D"}, Family::discrete, links}};
  for (const Series& series : all) {
    std::optional<ElementType> type = inSeries(regularName(name), series);
    if (!type) continue;
    type->hasIncompatibleModes = name == "C3D8I" || name == "S4" || name == "B31" || name == "T3D2" || name == "T2D2";
    return type;
  }
  return std::nullopt;
}

}  // namespace RFDDES
