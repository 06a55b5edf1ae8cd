// Solves with S(zeta) by GMRES, applying it as C_zeta - sum of E_zeta' B_zeta^-1 E_zeta. The dense blocks of S(zeta)
// are never formed, and nothing complex is factored but the sparse B_zeta.
#pragma once

#include <memory>

#include "interface/FilteredResolvent.hpp"
#include "interface/Gmres.hpp"

namespace RFDDES {

/// Collective. F on the interface rows. The real S(sigma) of `preconditioner`, which RF-DDES has anyway, differs from
/// S(zeta) only on the eigenvectors near the interval. Each solve adds its iterations to `totals`, and clears
/// totals.converged if it falls short. Throws UnstableDecomposition.
FilterOperator iterativeFilter(const SplitPencil& pencil, const std::vector<RationalFilter::Node>& nodes,
                               const SplitShiftedFactor& preconditioner, double tolerance, GmresOutcome& totals);

}  // namespace RFDDES
