#include "method/Substructuring.hpp"

#include <optional>

#include "RFDDES_Errors.hpp"
#include "counting/Counting.hpp"
#include "lanczos/ModeSearch.hpp"
#include "lanczos/RayleighRitz.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

Modes search(const Task& task, Shifts& shifts, const Subinterval& subinterval) {
  Modes modes{{}, Panels(shifts.pencil.rows())};
  searchModes(shifts, subinterval, task.searchGoal(), {false, true}, modes, task.random, task.monitor);
  return modes;
}

}  // namespace

StaticCondensation::StaticCondensation(const Task& task) : factor(task.factorAtShift()) {
  const Subinterval& subinterval = task.subinterval;
  const auto& rows = task.pencil.decomposition.subdomains;
  constexpr double clearance = 0.125;  // Of the local spacing, so that one subdomain in four moves.
  const bool mayMove = task.settings.refine && subinterval.contains(shift());
  std::vector<std::optional<Condensation>> built(rows.size());
  const auto build = [&](int j) {
    const double spacing = 2 * task.radius() / (2 + subinterval.interiorCount(j));
    built[j].emplace(rows[j], task.pencil.massDiagonal.data() + rows[j].firstRow, shift(), factor->blocks.interior(j),
                     mayMove ? clearance * spacing : 0);
  };
  task.pencil.comm.together([&] { parallelFor("RFDDES::Interior::condense", length(rows), build); });
  for (std::optional<Condensation>& condensation : built) subdomains.push_back(std::move(condensation.value()));
}

InteriorBasis StaticCondensation::emptyBasis(const Task& task, int subdomain) const {
  const Subdomain& rows = task.pencil.decomposition.subdomains[subdomain];
  const double centre = task.subinterval.centre();
  return {rows, subdomains[subdomain], task.pencil.massDiagonal.data() + rows.firstRow,
          task.accuracy.expansionGoal(task.pencil.scales, task.pencil.decomposition.parts(),
                                      {subdomains[subdomain].shift, centre - task.radius(), centre + task.radius()})};
}

Modes nearestModes(const Task& task, const ReducedPencil& reduced, double value, long long count) {
  Shifts shifts(reduced);
  Modes modes = search(task, shifts, encloseNearest(shifts, value, count, task.radius()));
  modes.keepNearest(value, count);
  return modes;
}

Modes ritzPairs(const Task& task, const ReducedPencil& reduced) {
  const Subinterval& subinterval = task.subinterval;
  if (!task.settings.refine) return nearestModes(task, reduced, subinterval.centre(), subinterval.count());
  constexpr double leeway = 1e-6;  // Of the width: more than a first pass is off, and less than a gap.
  const double step = leeway * subinterval.width();
  Shifts shifts(reduced);
  Subinterval counted;
  // A projection has no more negative eigenvalues than the pencil.
  counted.lower = subinterval.lower.below == 0 ? subinterval.lower : shifts.countNear(subinterval.lower.shift, -step);
  counted.upper = shifts.countNear(subinterval.upper.shift, step);
  return search(task, shifts, counted);
}

Modes confinedRitzPairs(const Task& task, const ReducedPencil& reduced, const View& interfaceBasis) {
  const std::vector<int> offsets = reduced.comm.offsets(reduced.interiorRows());
  constexpr int largestOrder = 20000;  // Several matrices of 3 GB, and an hour of one core.
  if (offsets.back() + interfaceBasis.columns > largestOrder) {
    throw TooLargeError(text("The dense projected pencil would have the order ",
                             offsets.back() + interfaceBasis.columns, ", and the limit is ", largestOrder,
                             ". Use fewer subdomains or local eigenvectors."));
  }
  Panels basis(reduced.rows());
  for (int first = 0; first < offsets.back(); first += 4 * panelWidth) {
    Dense units = zeros(reduced.rows(), std::min(4 * panelWidth, offsets.back() - first));
    for (int j = 0; j < units.columns; ++j) {
      const int row = first + j - offsets[reduced.comm.rank()];
      if (row >= 0 && row < reduced.interiorRows()) units(row, j) = 1;
    }
    basis.append(std::move(units));
  }
  Dense interface = zeros(reduced.rows(), interfaceBasis.columns);
  copy(interfaceBasis, interface.rowRange(reduced.interiorRows(), interfaceBasis.rows));
  basis.append(std::move(interface));
  Modes modes = rayleighRitz(reduced, std::move(basis), task.subinterval.centre());
  modes.keepNearest(task.subinterval.centre(), task.subinterval.count());
  return modes;
}

}  // namespace RFDDES
