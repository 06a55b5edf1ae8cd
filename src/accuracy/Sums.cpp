#include "accuracy/Sums.hpp"

#include <algorithm>
#include <functional>

#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// Turns `residual` from A x into A x - lambda M x, given M x in `weighted`.
RFDDES_VECTORISED void sumResiduals(const View& x, const View& weighted, const View& residual, const double* values,
                                    const double* rowStiffness, const double* rowMass, const View& sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double* __restrict entries = x.row(i);
    const double* __restrict masses = weighted.row(i);
    double* __restrict residuals = residual.row(i);
    const double weight = rowStiffness[i];
    const double inverseMass = rowMass[i] > 0 ? 1 / rowMass[i] : 0;
    RFDDES_INDEPENDENT
    for (int j = 0; j < x.columns; ++j) {
      residuals[j] -= values[j] * masses[j];
      sums(Sums::squaredLength, j) += entries[j] * entries[j];
      sums(Sums::stiffness, j) += weight * entries[j] * entries[j];
      sums(Sums::mass, j) += entries[j] * masses[j];
      sums(Sums::quotient, j) += entries[j] * residuals[j];
      sums(Sums::squaredResidual, j) += residuals[j] * residuals[j];
      sums(Sums::weightedResidual, j) += inverseMass * residuals[j] * residuals[j];
    }
  }
  multiply(1, x, Op::transpose, residual, Op::plain, 1, sums.rowRange(Sums::sumCount, x.columns));
}

void addDots(const View& x, const View& y, double* sums, const double* weights = nullptr) {
  const std::vector<double> dots = columnDots(x, y, weights);
  std::transform(dots.begin(), dots.end(), sums, sums, std::plus<>());
}

}  // namespace

Sums::Sums(const SplitPencil& pencil, const View& x, const View& work)
    : pencil_(pencil),
      decomposition_(pencil.decomposition),
      parts_(length(decomposition_.subdomains)),
      x_(x),
      residual_(work.rowRange(0, x.rows)),
      step_(work.rowRange(x.rows, x.rows)),
      table_((parts_ + 1) * (sumCount + x.columns), x.columns) {}

Dense Sums::ofResiduals(const double* values) {
  fill(table_, 0);
  const auto sumRows = [&](int part, int first, const View& weighted) {
    const RowScales& rows = decomposition_.rowScales;
    sumResiduals(x_.rowRange(first, weighted.rows), weighted, residual_.rowRange(first, weighted.rows), values,
                 rows.stiffness.data() + first, rows.mass.data() + first, sumsOf(part));
  };
  copy(onInterface(stiffnessOnly, x_), decomposition_.interfaceRows(residual_));
  sumRows(parts_, decomposition_.interiorRows, onInterface(massOnly, x_));
  const Dense touched = decomposition_.interface.spread(decomposition_.interfaceRows(x_));
  parallelFor("RFDDES::Refinement::residuals", parts_, [&](int j) {
    const Subdomain& subdomain = decomposition_.subdomains[j];
    const Dense boundary = selectRows(touched, decomposition_.interface.boundaries[j]);
    subdomain.matrices.apply(stiffnessOnly, subdomain.rowsOf(x_), boundary, 0, subdomain.rowsOf(residual_));
    sumRows(j, subdomain.firstRow, massInSubdomain(j, x_, boundary));
  });
  return total();
}

Dense Sums::withSteps(const ShiftedFactor& factor) {
  const auto sumRows = [&](int part, int first, const View& weighted) {
    const View z = step_.rowRange(first, weighted.rows);
    addDots(z, z, sumsOf(part).row(stepStiffness), decomposition_.rowScales.stiffness.data() + first);
    addDots(z, residual_.rowRange(first, z.rows), sumsOf(part).row(energy));
    addDots(z, weighted, sumsOf(part).row(squaredStep));
  };
  const auto before = [&](int j) {
    copy(decomposition_.subdomains[j].rowsOf(residual_), decomposition_.subdomains[j].rowsOf(step_));
  };
  const auto after = [&](int j, const View& boundary) {
    sumRows(j, decomposition_.subdomains[j].firstRow, massInSubdomain(j, step_, boundary));
  };
  copy(decomposition_.interfaceRows(residual_), decomposition_.interfaceRows(step_));
  factor.solveVisiting(step_, {before, after});
  sumRows(parts_, decomposition_.interiorRows, onInterface(massOnly, step_));
  return total();
}

View Sums::sumsOf(int part) const {
  return table_.rowRange(part * (sumCount + x_.columns), sumCount + x_.columns);
}

Dense Sums::total() const {
  Dense sums = zeros(sumCount + x_.columns, x_.columns);
  for (int j = 0; j <= parts_; ++j) add(1, sumsOf(j), sums);
  sumOverRanks(pencil_.comm, sums);
  return sums;
}

Dense Sums::onInterface(const Mix& mix, const View& vectors) const {
  Dense result(decomposition_.interface.owned, x_.columns);
  applyBySubdomains(decomposition_.interface, mix, decomposition_.interfaceRows(vectors), result,
                    [&](int j, const View& boundary, const View& contribution) {
                      const Subdomain& subdomain = decomposition_.subdomains[j];
                      subdomain.matrices.apply(mix, subdomain.rowsOf(vectors), boundary, subdomain.interior,
                                               contribution);
                    });
  return result;
}

Dense Sums::massInSubdomain(int j, const View& vectors, const View& boundary) const {
  const Subdomain& subdomain = decomposition_.subdomains[j];
  Dense weighted(subdomain.interior, x_.columns);
  subdomain.matrices.apply(massOnly, subdomain.rowsOf(vectors), boundary, 0, weighted);
  return weighted;
}

}  // namespace RFDDES
