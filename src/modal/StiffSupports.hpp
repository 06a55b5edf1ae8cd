// Supports that are part of the stiffness: penalties and multipliers. Their rows keep mass that no mode moves.
#pragma once

#include <mpi.h>

#include <optional>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// Collective. A value far above the eigenvalues of the structure and far below those of its penalties; or nothing, if
/// the diagonal shows no such supports. `mass` is null for the identity.
std::optional<double> shiftBelowSupports(const LocalRows& stiffness, const LocalRows* mass, MPI_Comm comm);

}  // namespace RFDDES
