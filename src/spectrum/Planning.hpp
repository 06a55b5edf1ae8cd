// The choices that the solver makes from the pencil, where the settings leave them open. All are collective.
#pragma once

#include "counting/Subinterval.hpp"
#include "method/SampledRfDdes.hpp"
#include "method/Settings.hpp"
#include "pencil/SplitPencil.hpp"
#include "support/Monitor.hpp"
#include "symbolic/SeparatorTree.hpp"

namespace RFDDES {

/// By what factor the load factors in one subinterval may differ.
double widestLoadRatio(const Settings& settings, double massGrowth);

/// p
int chooseSubdomains(const RowPencil& pencil, const Settings& settings);

/// False if the dense blocks at the top of this tree would cost more than factoring the pencil whole.
bool separatesWell(const RowPencil& pencil, const SeparatorTree& tree);

struct Choice {
  Method method;                       ///< Never Method::automatic.
  Sampling sampling = Sampling::none;  ///< For RF-DDES.
};

/// The method for the eigenpairs of some subintervals, which ascend.
Choice chooseMethod(const SplitPencil& pencil, const std::vector<Subinterval>& subintervals, const Accuracy& accuracy,
                    const Settings& settings);

/// The same for one subinterval. Where that method would gain nothing, it is Lanczos on the whole pencil, with a note.
Choice chooseMethod(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy,
                    const Settings& settings, Monitor& monitor);

struct Slicing {
  int slices = 1;
  int groups = 1;  ///< Of ranks, each of which solves one slice at a time.
};

/// How to cut `count` eigenvalues. `holdsAll` says whether all vectors stay in memory. Throws TooLargeError if they
/// cannot.
Slicing chooseSlicing(const SplitPencil& pencil, long long count, const Choice& choice, bool holdsAll,
                      const Settings& settings);

}  // namespace RFDDES
