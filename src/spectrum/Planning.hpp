// The choices that the solver makes from the pencil, where the settings leave them open. All are collective.
#pragma once

#include "method/Settings.hpp"
#include "partition/SeparatorTree.hpp"
#include "pencil/SplitPencil.hpp"
#include "pencil/Window.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

/// p
int chooseSubdomains(const RowPencil& pencil, const Settings& settings);

/// False if the dense blocks at the top of this tree would cost more than factoring the pencil whole.
bool separatesWell(const RowPencil& pencil, const SeparatorTree& tree);

/// The method for `count` eigenpairs, with `below` others under them; never Method::automatic.
Method chooseMethod(const SplitPencil& pencil, long long count, long long below, const Settings& settings);

/// The same for one window. Where that method would gain nothing, it is Lanczos on the whole pencil, with a note.
Method chooseMethod(const SplitPencil& pencil, const Window& window, const Settings& settings, Monitor& monitor);

struct Slicing {
  int slices = 1;
  int groups = 1;  ///< Of ranks, each of which solves one slice at a time.
};

/// How to cut `count` eigenvalues. `holdsAll` says whether all vectors stay in memory. Throws TooLargeError if they
/// cannot.
Slicing chooseSlicing(const SplitPencil& pencil, long long count, Method method, bool holdsAll,
                      const Settings& settings);

}  // namespace RFDDES
