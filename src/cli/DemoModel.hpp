// The built-in models, in SI units.
#pragma once

#include "io/read/LocalRows.hpp"

namespace RFDDES {

struct DemoModel {
  /// Each rank assembles its own rows, without communication.
  LocalRows (*stiffness)(Share);
  LocalRows (*mass)(Share);
  double highestHertz;  ///< The default upper end of the interval.
  const char* description;
};

/// A steel plate, clamped along one edge, of trilinear hexahedra with consistent mass.
extern const DemoModel demoPlate;

/// A taut sheet, by finite differences. It has so many modes that RF-DDES is the faster method.
extern const DemoModel demoMembrane;

}  // namespace RFDDES
