// The parts of the separator tree that get a basis each.
#pragma once

#include <vector>

#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// A separator, or a whole subtree with its subdomains and the separators between them.
struct Branch {
  int parent = -1;
  int depth = 0;
  std::vector<int> subdomains;
  std::vector<int> separators;  ///< Their unknowns, among those of the interface that this rank touches.
};

/// The branches of this rank, each after those under it. Subtrees of up to `span` subdomains are one branch. The last
/// is the root, which all ranks have: it holds the separators between them.
std::vector<Branch> branchesOf(const Decomposition& decomposition, int span);

}  // namespace RFDDES
