// From the pencil to the bases of the branches, and back. Both functions are collective.
#pragma once

#include <vector>

#include "kernels/Panels.hpp"
#include "multilevel/Bases.hpp"

namespace RFDDES {

/// V' C V as TreePencil takes it.
std::vector<Dense> projectOnBranches(const Flexibility& flexibility, const std::vector<Branch>& branches,
                                     const Bases& bases);

/// The vectors x for z = V g, where g has the rows of all branches of this rank. The reduced subdomains are freed as
/// the vectors take their place.
Panels expandFromBranches(Flexibility& flexibility, const std::vector<Branch>& branches, const Bases& bases,
                          const View& g);

}  // namespace RFDDES
