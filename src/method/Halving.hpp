// RF-DDES and AMLS build real bases. So for each complex eigenvector x they find two real ones,
// in the span of x and ix.
#pragma once

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Collective. Orthonormal complex pairs for those real ones, which may be rough, and some of which may be missing.
Modes halved(const Pencil& pencil, const Modes& real);

}  // namespace RFDDES
