// The built-in model: a steel plate, clamped along one edge, of trilinear hexahedra with consistent mass, in SI units.
#pragma once

#include <string>

#include "io/read/LocalRows.hpp"

namespace RFDDES::Demo {

/// Each rank assembles its own rows, without communication.
LocalRows stiffness(Share share);
LocalRows mass(Share share);

/// The default upper end of the interval: the square of an angular frequency.
double highestEigenvalue();

std::string description();

}  // namespace RFDDES::Demo
