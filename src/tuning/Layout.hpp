// How the work is cut where the settings leave it open: into subdomains, and into slices that fit the memory. Every
// function is collective.
#pragma once

#include "tuning/MemoryPlan.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// p
int chooseSubdomains(const RowPencil& pencil, const Settings& settings);

/// False if the dense blocks at the top of this tree would cost more than factoring the pencil whole.
bool separatesWell(const RowPencil& pencil, const SeparatorTree& tree);

struct Slicing {
  int slices = 1;
  int groups = 1;  ///< Of ranks, each of which solves one slice at a time.
};

/// How to cut `count` eigenvalues.
Slicing chooseSlicing(const SplitPencil& pencil, long long count, const Choice& choice, const MemoryPlan& memory,
                      const Settings& settings);

}  // namespace RFDDES
