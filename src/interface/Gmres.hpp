// Right-preconditioned GMRES by Belos, on blocks. This header keeps Belos out of its users.
#pragma once

#include <functional>

#include "kernels/Dense.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// y = some matrix times x
using BlockMap = std::function<void(const View& x, const View& y)>;

struct GmresOutcome {
  int iterations = 0;
  bool converged = true;
};

/// Collective. Overwrites each column of `x` with the solution for it, to the relative residual `tolerance`.
GmresOutcome gmres(const Comm& comm, const BlockMap& matrix, const BlockMap& preconditioner, const View& x,
                   double tolerance);

}  // namespace RFDDES
