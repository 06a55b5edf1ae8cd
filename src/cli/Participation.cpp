#include "cli/Participation.hpp"

#include "io/Hertz.hpp"
#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int axes = 3;

/// The axis along which a row moves, or -1. The negative nodes of Abaqus are inside elements, and do not move with
/// them.
int axisOf(const Label& label) {
  return label.node >= 0 && label.direction >= 1 && label.direction <= axes ? label.direction - 1 : -1;
}

}  // namespace

Participation::Participation(const Labels& labels, const LocalRows* mass, RowRange own, MPI_Comm comm)
    : comm_(comm), loads_(own.size(), Triple{}) {
  for (int i = 0; i < own.size(); ++i) {
    const auto add = [&](int column, double entry) {
      if (const int axis = axisOf(labels.rows[column]); axis >= 0) loads_[i][axis] += entry;
    };
    if (mass == nullptr) {
      add(own.begin + i, 1);
    } else {
      for (std::size_t k = mass->starts[i]; k < mass->starts[i + 1]; ++k) add(mass->columns[k], mass->values[k]);
    }
    if (const int axis = axisOf(labels.rows[own.begin + i]); axis >= 0) masses_[axis] += loads_[i][axis];
  }
  MPI_Allreduce(MPI_IN_PLACE, masses_.data(), axes, MPI_DOUBLE, MPI_SUM, comm_);
}

void Participation::append(const std::vector<const double*>& columns) {
  for (const double* column : columns) {
    Triple sums{};
    for (int i = 0; i < length(loads_); ++i) {
      for (int axis = 0; axis < axes; ++axis) sums[axis] += column[i] * loads_[i][axis];
    }
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), axes, MPI_DOUBLE, MPI_SUM, comm_);
    factors_.push_back(sums);
  }
}

std::vector<Participation::Triple> Participation::runningShares() const {
  std::vector<Triple> shares;
  Triple sums{};
  for (const Triple& factors : factors_) {
    for (int axis = 0; axis < axes; ++axis) sums[axis] += masses_[axis] > 0 ? square(factors[axis]) / masses_[axis] : 0;
    shares.push_back(sums);
  }
  return shares;
}

std::string Participation::csv(const std::vector<double>& eigenvalues) const {
  std::string table =
      "mode,eigenvalue,frequency_hz,factor_x,factor_y,factor_z,effective_mass_x,effective_mass_y,effective_mass_z,"
      "running_share_x,running_share_y,running_share_z\n";
  const std::vector<Triple> shares = runningShares();
  const auto cell = [&](double value) { table.append(",").append(shortestText(value)); };
  for (int j = 0; j < length(factors_); ++j) {
    table += std::to_string(j + 1);
    cell(eigenvalues[j]);
    cell(hertzOf(eigenvalues[j]));
    for (const double factor : factors_[j]) cell(factor);
    for (const double factor : factors_[j]) cell(square(factor));
    for (const double share : shares[j]) cell(share);
    table += '\n';
  }
  return table;
}

}  // namespace RFDDES
