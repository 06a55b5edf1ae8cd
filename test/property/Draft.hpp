// A random problem while it is being built.
#pragma once

#include <string>
#include <utility>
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

/// What strains the solver's decisions. Of the streams of dice, this is one that leaves the pinned seeds alone.
struct Edges {
  Edges(int seed, bool allowed) : dice(seed, 451), any(allowed && dice.chance(0.5)) {}

  Dice dice;
  bool any;
  bool bands = any && dice.chance(0.3);      ///< Two bands with a gap, often symmetric about it.
  bool links = any && dice.chance(0.5);      ///< Stiff links, or near incompressibility.
  bool closeEnds = any && dice.chance(0.3);  ///< Endpoints within rounding of eigenvalues, and inside clusters.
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
      : dice(seed, 77), kinds(seed, withKinds), edges(seed, withKinds), hard(seed, edges.any || !isDefinite()) {}

  [[nodiscard]] bool isDefinite() const { return kinds.buckling || kinds.auxiliary; }
  /// The complement of vectors is known to rounding only, which moves the eigenvalues on it by as much.
  [[nodiscard]] bool hasExactSpectrum() const { return model.entryError == 0 && auxiliary.empty(); }
  template <class... Parts>
  void say(const Parts&... parts) {
    description += text(parts..., "; ");
  }

  Dice dice;
  Kinds kinds;
  Edges edges;
  Hardships hard;
  std::vector<double> spectrum;
  bool roundedNullMass = false;    ///< M is singular only to the rounding of its entries.
  double link = 0;                 ///< The stiffness of links, where the other entries are near 1.
  double lastSureLoad = infinity;  ///< Larger load factors may count as infinite.
  std::vector<int> multipliers;
  bool leavesOutModes = false;  ///< Some auxiliary vectors are eigenvectors.

  // The request, in the units of the spectrum.
  double lower = 0;
  double upper = 0;
  std::string which;
  double target = 0;
  double valueUnit = 1;  ///< By this the final units multiply an eigenvalue.
};

using Pairs = std::vector<std::pair<int, int>>;
/// The neighbours on a chain, a grid, a tree or an expander.
Pairs drawNeighbours(Draft& draft, int size);

/// Each of these builds a pencil in plain units, and finds its spectrum.
void drawPencil(Draft& draft);
void drawBands(Draft& draft);
/// For buckling or auxiliary vectors, whose reference needs a well-conditioned K or M.
void drawDefinitePencil(Draft& draft);

/// Ties some of the first `unknowns` together. Returns the same pencil in unknowns for which LAPACK is accurate.
Model addLinks(Draft& draft, int unknowns);
/// Rounds the entries to the digits of an export.
void exportEntries(Draft& draft);
/// Adds unknowns that are coupled to the pencil but held at zero, by multipliers or by penalties.
void addSupports(Draft& draft, Dice& dice, bool penalised);
/// Unused rows, loose parts, redundant constraints, and unknowns that stand for a sum, as rotations of a shell do.
void addNullVectors(Draft& draft);

/// How far from an eigenvalue a number must be to be surely on one side of it.
double doubtAround(const Draft& draft, double value);
/// Chooses an interval or a count.
void drawRequest(Draft& draft);
/// All that may be returned for the request, in the final units.
std::vector<Runs> rightAnswers(const Draft& draft, double tolerance);

}  // namespace RFDDES::Test
