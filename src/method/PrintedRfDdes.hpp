// RF-DDES as the paper prints it, with an expansion of a given order for every interface vector. doc/paper.md runs it.
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// Collective. `order` is psi.
Modes printedRfDdes(const Task& task, int order);

}  // namespace RFDDES
