// What depends on the pattern of a pencil alone: its separator tree, where each unknown stands, and the fronts. It
// serves every shift and pole, and every later pencil whose entries the fronts have room for.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ldlt/SharedTree.hpp"
#include "symbolic/FrontTree.hpp"
#include "symbolic/SeparatorTree.hpp"

namespace RFDDES {

/// The first Decomposition along the tree completes it.
struct Analysis {
  SeparatorTree tree;
  std::vector<int> ghosts;  ///< The unknowns of other ranks that this one touches, by their new global numbers.
  std::vector<int>
      touched;  ///< Its interface unknowns in their order, as rows that it receives or as ghosts after those.
  std::vector<std::vector<int>> boundaries;  ///< Which of those are next to each subdomain, ascending.
  std::vector<FrontTree> subdomains;
  FrontTree interface;
  std::optional<SharedTree> shared;         ///< If there are subdomains.
  std::shared_ptr<const SchurOrder> whole;  ///< If there are none.
  bool complete = false;
};

/// Collective. One with its tree alone.
inline std::shared_ptr<Analysis> analysisOf(const RowPencil& pencil, int parts) {
  auto analysis = std::make_shared<Analysis>();
  analysis->tree = separate(pencil, parts);
  return analysis;
}

}  // namespace RFDDES
