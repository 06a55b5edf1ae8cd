// The filtered resolvent 2 Re sum of omega (A - zeta M)^-1, and its interface block F = 2 Re sum of omega S(zeta)^-1.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "filter/RationalFilter.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Collective. Applies one of the two to a block.
using FilterOperator = std::function<Dense(const View&)>;

/// Which rows the blocks have: all those of the pencil on this rank, or its interface rows.
enum class FilterRows { all, interface };

/// Overwrites a complex block, real parts first, with the solution at one pole.
using PoleSolver = std::function<void(const View&)>;

/// Sums the solutions at the poles, each found by the solver that `prepare` returns for it.
FilterOperator sumOverPoles(const std::vector<RationalFilter::Node>& nodes,
                            const std::function<PoleSolver(Complex)>& prepare);

/// Collective. Factors the pencil at every pole, with the named Schur solver. Throws UnstableDecomposition.
FilterOperator factoredFilter(const SplitPencil& pencil, const std::vector<RationalFilter::Node>& nodes,
                              FilterRows rows, const std::string& solver = mumpsName);

/// Collective. The same with the poles dealt out to `groups` groups of ranks. Each has a copy of the pencil with the
/// same subdomains, and factors and solves at its poles while the others do at theirs.
FilterOperator groupedFilter(const RowPencil& input, const SplitPencil& pencil,
                             const std::vector<RationalFilter::Node>& nodes, FilterRows rows, const std::string& solver,
                             int groups);

}  // namespace RFDDES
