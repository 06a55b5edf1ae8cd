// Draws the first mode shapes in SVG: the warped surface, coloured by its motion, over the shadow of the one at rest.
#pragma once

#include <string>
#include <vector>

#include "RFDDES_Report.hpp"
#include "io/write/PlotText.hpp"
#include "mesh/Mesh.hpp"

namespace RFDDES {

constexpr int picturedModes = 6;

/// Each shape has three translations for each node. Without shapes, the panel is empty.
PlotPanel shapesPanel(const Mesh& mesh, const std::vector<std::vector<double>>& shapes, const Report& report,
                      bool hertz);

}  // namespace RFDDES
