#include "modal/Participation.hpp"

#include <algorithm>

#include "io/Collective.hpp"
#include "io/Hertz.hpp"
#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

Participation::Participation(const RigidMotions& motions, const LocalRows* mass, RowRange own, MPI_Comm comm)
    : comm_(comm), count_(motions.count), rows_(own.size()), masses_(count_) {
  runTogether(comm_, [&] { loads_.resize(rows_ * count_); });
  for (int i = 0; i < own.size(); ++i) {
    std::array<double, 6> load{};
    const auto add = [&](int column, double entry) {
      for (int axis = 0; axis < count_; ++axis) load[axis] += entry * motions.row(column)[axis];
    };
    if (mass == nullptr) {
      add(own.begin + i, 1);
    } else {
      for (std::size_t k = mass->starts[i]; k < mass->starts[i + 1]; ++k) add(mass->columns[k], mass->values[k]);
    }
    for (int axis = 0; axis < count_; ++axis) {
      loads_[axis * rows_ + i] = load[axis];
      masses_[axis] += motions.row(own.begin + i)[axis] * load[axis];
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, masses_.data(), count_, MPI_DOUBLE, MPI_SUM, comm_);
}

std::vector<double> Participation::factorsOf(const double* vector) const {
  std::vector<double> sums(count_);
  for (int first = 0; first < count_; first += 3) {
    // Three sums at once need not wait for each other.
    Triple own{};
    const double* loads = loads_.data() + first * rows_;
    for (std::size_t i = 0; i < rows_; ++i) {
      for (int axis = 0; axis < 3; ++axis) own[axis] += vector[i] * loads[axis * rows_ + i];
    }
    std::copy(own.begin(), own.end(), sums.begin() + first);
  }
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), count_, MPI_DOUBLE, MPI_SUM, comm_);
  return sums;
}

void Participation::append(const double* mode, double scale) {
  const std::vector<double> factors = factorsOf(mode);
  factors_.insert(factors_.end(), factors.begin(), factors.end());
  scales_.push_back(scale);
  for (int first = 0; first < count_; first += 3) {
    std::vector<Triple>& shares = shares_[first / 3];
    Triple sums = shares.empty() ? Triple{} : shares.back();
    for (int axis = first; axis < first + 3; ++axis)
      sums[axis - first] += masses_[axis] > 0 ? square(factors[axis]) / masses_[axis] : 0;
    shares.push_back(sums);
  }
}

std::string Participation::csv(const std::vector<double>& eigenvalues) const {
  std::string table = "mode,eigenvalue,frequency_hz";
  for (int first = 0; first < count_; first += 3) {
    for (const char* quantity : {"factor", "effective_mass", "running_share"}) {
      for (const char axis : {'x', 'y', 'z'}) table += text(',', quantity, first == 0 ? "_" : "_r", axis);
    }
  }
  const auto cell = [&](double value) { table.append(",").append(shortestText(value)); };
  for (int j = 0; j < length(scales_); ++j) {
    table.append("\n").append(std::to_string(j + 1));
    cell(eigenvalues[j]);
    cell(hertzOf(eigenvalues[j]));
    for (int first = 0; first < count_; first += 3) {
      const double* factors = &factors_[j * count_ + first];
      // For a shape of any scale, the factor is x' M r / x' M x.
      for (int axis = 0; axis < 3; ++axis) cell(factors[axis] / scales_[j]);
      for (int axis = 0; axis < 3; ++axis) cell(square(factors[axis]));
      for (const double share : shares_[first / 3][j]) cell(share);
    }
  }
  return table + '\n';
}

}  // namespace RFDDES
