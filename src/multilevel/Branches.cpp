#include "multilevel/Branches.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

std::vector<Branch> branchesOf(const Decomposition& decomposition, int span) {
  const Interface& interface = decomposition.interface;
  std::map<std::array<int, 2>, Branch> byTurn;
  for (int j = 0; j < length(decomposition.subdomains); ++j) {
    const int number = decomposition.subdomains[j].number;
    byTurn[Position{number, number + 1}.turn()].subdomains.push_back(j);
  }
  for (int t = 0; t < interface.condensed(); ++t) byTurn[interface.positions[t].turn()].separators.push_back(t);

  // From the root down. A stack holds the branches above the present one.
  struct Above {
    int branch;
    int first;
    int span;
  };
  std::vector<Branch> branches(1);
  for (int t = interface.condensed(); t < interface.touched(); ++t) branches[0].separators.push_back(t);
  std::vector<Above> path;
  for (auto next = byTurn.rbegin(); next != byTurn.rend(); ++next) {
    const auto [end, ownSpan] = next->first;
    while (!path.empty() && end <= path.back().first) path.pop_back();
    if (path.empty() || path.back().span > span) {
      const int parent = path.empty() ? 0 : path.back().branch;
      path.push_back({length(branches), end - ownSpan, ownSpan});
      branches.push_back({parent, branches[parent].depth + 1, {}, {}});
    }
    for (const auto member : {&Branch::subdomains, &Branch::separators}) {
      std::vector<int>& list = branches[path.back().branch].*member;
      list.insert(list.begin(), (next->second.*member).begin(), (next->second.*member).end());
    }
  }
  std::reverse(branches.begin(), branches.end());
  for (Branch& branch : branches) branch.parent = branch.parent < 0 ? -1 : length(branches) - 1 - branch.parent;
  return branches;
}

}  // namespace RFDDES
