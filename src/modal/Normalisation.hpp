// Scales a shape to a largest translation of 1.
#pragma once

#include <vector>

#include "modal/NodeValues.hpp"

namespace RFDDES {

/// The completed values of a real shape, or those of the two parts of a complex one.
using ShapeParts = std::vector<std::vector<double>>;

struct UnitScale {
  double largest = 1;      ///< By which it was divided.
  bool translates = true;  ///< Otherwise its largest value of any kind becomes 1, as for the pure twist of a beam.
};

/// The largest translation of a real shape becomes positive.
UnitScale scaleToLargest(ShapeParts& parts, const NodeValues& values);

}  // namespace RFDDES
