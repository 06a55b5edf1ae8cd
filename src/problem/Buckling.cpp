#include "problem/Buckling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "problem/Constraints.hpp"

namespace RFDDES {
namespace {

/// A spring on one unknown is so many times stiffer than its row. The unknown does not move, so that adds no rounding.
constexpr double firm = 1e3;

/// Collective. The rows of this rank that have entries only in K, and only towards rows with a diagonal entry.
std::vector<int> multiplierRows(const RowPencil& pencil) {
  const std::vector<double> diagonal = pencil.halo.extended(pencil.rowScales.mass);
  const Sparse& k = pencil.matrices.mass;
  std::vector<int> rows;
  pencil.comm.together([&] {
    for (int i = 0; i < pencil.rows(); ++i) {
      if (diagonal[i] > 0 || std::binary_search(pencil.held.begin(), pencil.held.end(), i)) continue;
      if (pencil.matrices.stiffness[i].size() > 0 ||
          std::any_of(k[i].begin(), k[i].end(), [&](int j) { return diagonal[j] == 0; })) {
        throw InputError(text("K is not positive definite: its diagonal entry in row ", pencil.names[i],
                              " is 0, and that row is neither unused nor a Lagrange multiplier.", stiffnessAdvice));
      }
      rows.push_back(i);
    }
  });
  return rows;
}

/// Collective. The entries of C' W C in the rows of this rank, with global columns: springs about as stiff as their
/// neighbours.
std::vector<Entry> springsAlongSupports(RowPencil& pencil) {
  constexpr int longestRow = 32;  // A longer one would make too many entries.
  const std::vector<double> diagonal = pencil.halo.extended(pencil.rowScales.mass);
  const Sparse& k = pencil.matrices.mass;
  std::vector<std::vector<Entry>> outgoing(pencil.comm.size());
  for (const int i : pencil.supports) {
    double& spring = pencil.supportSprings.emplace_back();
    if (length(k[i]) > longestRow) continue;
    double flexibility = 0;
    for (Offset e = k.start[i]; e < k.start[i + 1]; ++e) flexibility += square(k.value[e]) / diagonal[k.index[e]];
    const auto unknownOf = [&](int j) { return pencil.globalNumber(j) / pencil.form.copies(); };
    const bool single =
        std::all_of(k[i].begin(), k[i].end(), [&](int j) { return unknownOf(j) == unknownOf(*k[i].begin()); });
    const double weight = (single ? firm : 1) / flexibility;
    spring = weight * square(pencil.vectorUnit);
    for (Offset e = k.start[i]; e < k.start[i + 1]; ++e) {
      const int row = pencil.globalNumber(k.index[e]);
      const int owner = ownerOf(pencil.offsets, row);
      for (Offset f = k.start[i]; f < k.start[i + 1]; ++f) {
        outgoing[owner].push_back(
            {row - pencil.offsets[owner], pencil.globalNumber(k.index[f]), weight * (k.value[e] * k.value[f])});
      }
    }
  }
  return joined(pencil.comm.exchange(std::move(outgoing)));
}

}  // namespace

RowPencil fromBuckling(RowPencil pencil) {
  Sparse& a = pencil.matrices.stiffness;
  const Sparse& k = pencil.matrices.mass;
  pencil.supports = multiplierRows(pencil);
  for (int i = 0; i < pencil.rows(); ++i) {
    // A held row keeps its positive entry.
    for (Offset e = a.start[i]; e < a.start[i + 1] && pencil.rowScales.mass[i] > 0; ++e) a.value[e] = -a.value[e];
  }
  pencil.form.multipliers = static_cast<int>(pencil.comm.total(length(pencil.supports)));
  if (pencil.form.multipliers == 0) return pencil;
  pencil.form.hasSupports = true;

  // With rows so much larger than G, the backward error covers the force of a spring, and the multipliers add nothing
  // to the length of a vector.
  const std::vector<double> flexibility = pencil.halo.extended(flexibilities(pencil));
  std::vector<double> sizes = pencil.rowScales.stiffness;
  std::vector<double> factors(pencil.rows(), 0);
  for (const int i : pencil.supports) {
    double largest = 0;
    for (Offset e = k.start[i]; e < k.start[i + 1]; ++e) largest = std::max(largest, std::abs(k.value[e]));
    factors[i] = std::ldexp(1.0, std::ilogb(2 * firm * pencil.scales.stiffnessNorm / largest));
    pencil.supportUnits.push_back(-factors[i]);
    for (Offset e = k.start[i]; e < k.start[i + 1]; ++e) {
      sizes[i] += square(factors[i] * k.value[e]) * flexibility[k.index[e]];
    }
  }
  factors = pencil.halo.extended(factors);

  const Sparse springs = fromEntries(pencil.rows(), springsAlongSupports(pencil));
  SparsePair moved;
  for (int i = 0; i < pencil.rows(); ++i) {
    for (Offset e = a.start[i]; e < a.start[i + 1]; ++e)
      moved.stiffness.push(pencil.globalNumber(a.index[e]), a.value[e]);
    for (Offset e = k.start[i]; e < k.start[i + 1]; ++e) {
      const int j = k.index[e];
      const double factor = factors[i] + factors[j];
      (factor > 0 ? moved.stiffness : moved.mass).push(pencil.globalNumber(j), (factor > 0 ? factor : 1) * k.value[e]);
    }
    for (Offset e = springs.start[i]; e < springs.start[i + 1]; ++e)
      moved.mass.push(springs.index[e], springs.value[e]);
    moved.stiffness.endRow();
    moved.mass.endRow();
  }
  pencil.matrices = {};
  canonicalise(moved.mass);
  return withMultipliers(pencil, std::move(moved), std::move(sizes));
}

}  // namespace RFDDES
