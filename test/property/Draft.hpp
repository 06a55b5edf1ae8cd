// A random problem while it is being built.
#pragma once

#include <vector>

#include "property/Dice.hpp"
#include "property/RandomPencil.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {

/// What real exports bring. These draw on dice of their own, so a seed has the same model with or without them.
struct Hardships {
  explicit Hardships(int seed) : dice(seed, 107) {}

  Dice dice;
  bool any = dice.chance(0.7);
  bool graded = any && dice.chance(0.25);      ///< Masses over 30 decades, or penalties on unknowns of the model.
  bool clustered = any && dice.chance(0.25);   ///< Hundreds of equal eigenvalues.
  bool nearMisses = any && dice.chance(0.5);   ///< Endpoints just beside eigenvalues.
  bool nullVectors = any && dice.chance(0.3);  ///< Common to A and M.
  int digits = any && dice.chance(0.3) ? 7 + dice.below(8) : 0;  ///< Of each entry; 0 for all.
};

struct Draft : RandomProblem {
  explicit Draft(int seed) : dice(seed, 77), hard(seed) {}

  template <class... Parts>
  void say(const Parts&... parts) {
    description += text(parts..., "; ");
  }

  Dice dice;
  Hardships hard;
  std::vector<double> spectrum;
  bool roundedNullMass = false;  ///< M is singular only to the rounding of its entries.
  double lower = 0;
  double upper = 0;
};

/// Builds a pencil in plain units, and finds its spectrum.
void drawPencil(Draft& draft);
/// Chooses an interval or a count, and the eigenvalues that it asks for.
void drawRequest(Draft& draft);

}  // namespace RFDDES::Test
