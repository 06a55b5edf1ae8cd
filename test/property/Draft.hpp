// A random problem while it is being built.
#pragma once

#include <vector>

#include "property/Dice.hpp"
#include "property/RandomPencil.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {

/// The further kinds of problem, which come in any combination.
struct Kinds {
  Kinds(int seed, bool allowed) : dice(seed, 131), any(allowed && dice.chance(0.75)) {}

  Dice dice;
  bool any;
  bool buckling = any && dice.chance(0.35);
  bool complex = any && dice.chance(0.4);
  bool target = any && dice.chance(0.35);
  bool auxiliary = any && dice.chance(0.3);
};

/// What real exports bring. These draw on dice of their own, so a seed has the same model with or without them.
struct Hardships {
  Hardships(int seed, bool allowed) : dice(seed, 107), any(dice.chance(0.7) && allowed) {}

  Dice dice;
  bool any;
  bool graded = any && dice.chance(0.25);      ///< Masses over 30 decades, or penalties on unknowns of the model.
  bool clustered = any && dice.chance(0.25);   ///< Hundreds of equal eigenvalues.
  bool nearMisses = any && dice.chance(0.5);   ///< Endpoints just beside eigenvalues.
  bool nullVectors = any && dice.chance(0.3);  ///< Common to A and M.
  int digits = any && dice.chance(0.3) ? 7 + dice.below(8) : 0;  ///< Of each entry; 0 for all.
};

struct Draft : RandomProblem {
  Draft(int seed, bool withKinds)
      : dice(seed, 77), kinds(seed, withKinds), hard(seed, !kinds.buckling && !kinds.auxiliary) {}

  template <class... Parts>
  void say(const Parts&... parts) {
    description += text(parts..., "; ");
  }

  Dice dice;
  Kinds kinds;
  Hardships hard;
  std::vector<double> spectrum;
  bool roundedNullMass = false;  ///< M is singular only to the rounding of its entries.
  double lower = 0;
  double upper = 0;
};

/// Builds a pencil in plain units, and finds its spectrum.
void drawPencil(Draft& draft);
/// The same for buckling or auxiliary vectors, whose reference needs a well-conditioned K or M.
void drawDefinitePencil(Draft& draft);
/// Chooses an interval or a count, and the eigenvalues that it asks for.
void drawRequest(Draft& draft);

}  // namespace RFDDES::Test
