// Shift-and-invert block Lanczos on the whole pencil.
#pragma once

#include "accuracy/Refinement.hpp"
#include "method/Task.hpp"

namespace RFDDES {

/// Collective.
FirstPass shiftInvert(const Task& task);

}  // namespace RFDDES
