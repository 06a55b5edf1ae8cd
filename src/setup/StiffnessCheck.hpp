// Finds out whether the K of a buckling problem, which is the M of its plain pencil, is positive definite.
#pragma once

#include <optional>
#include <string>

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Collective. Why it is not so beyond rounding on the vectors that meet the constraints. If it is, there is no reason,
/// and the pencil gets what that has shown of its scales.
std::optional<std::string> checkStiffness(SplitPencil& plain, const Form& form);

}  // namespace RFDDES
