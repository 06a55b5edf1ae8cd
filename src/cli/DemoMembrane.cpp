#include "cli/DemoModel.hpp"

namespace RFDDES {
namespace {

/// The nodes inside the frame.
constexpr int along = 399;
constexpr int across = 299;
constexpr int unknowns = along * across;
constexpr double spacing = 2e-3;
constexpr double tension = 2500;      ///< N/m
constexpr double areaDensity = 0.25;  ///< kg/m^2

/// The five-point stencil with these entries.
LocalRows assemble(double diagonal, double neighbour, Share share) {
  StoredMatrix lowerTriangle(unknowns, Storage{true}, share.rows(unknowns));
  for (int node = 0; node < unknowns; ++node) {
    lowerTriangle.add({node, node, diagonal}, 0);
    if (neighbour != 0 && node % across > 0) lowerTriangle.add({node, node - 1, neighbour}, 0);
    if (neighbour != 0 && node >= across) lowerTriangle.add({node, node - across, neighbour}, 0);
  }
  return compressRows(lowerTriangle, "demo");
}

}  // namespace

const DemoModel demoMembrane{[](Share share) { return assemble(4 * tension, -tension, share); },
                             [](Share share) { return assemble(areaDensity * spacing * spacing, 0, share); }, 1800,
                             "a membrane of 0.8 m x 0.6 m and 250 g/m^2, stretched with 2,500 N/m; a grid of 2 mm"};

}  // namespace RFDDES
