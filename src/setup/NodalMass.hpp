// The mass of a solid or a membrane repeats one matrix for each direction. That one is definite if the whole is, and
// with three directions it takes a 27th of the operations to factor.
#pragma once

#include <memory>

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Collective. A pencil whose mass is that of the first direction, on the same tree. Null unless consecutive rows of M
/// are such copies throughout.
std::unique_ptr<SplitPencil> nodalMass(const RowPencil& input, const SeparatorTree& tree);

}  // namespace RFDDES
