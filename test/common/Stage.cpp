#include "common/Stage.hpp"

#include "kernels/Migration.hpp"
#include "setup/MassCheck.hpp"

namespace RFDDES::Test {
namespace {

RowPencil spread(const Model& model) {
  const Comm comm(MPI_COMM_WORLD);
  const int first = firstPart(comm.rank(), comm.size(), model.size);
  const int rows = firstPart(comm.rank() + 1, comm.size(), model.size) - first;
  const auto own = [&](const Entries& entries) {
    Entries kept;
    for (const Entry& e : entries) {
      if (e.row >= first && e.row < first + rows) kept.push_back({e.row - first, e.column, e.value});
    }
    return fromEntries(rows, kept);
  };
  return {comm, {own(model.stiffness), own(model.mass)}, std::vector<long long>(rows, 0)};
}

}  // namespace

Stage::Stage(const Model& original, int parts)
    : input(spread(original.withMass())),
      pencil({input, analysisOf(input, parts)}, input.scales),
      model(original.withMass()) {
  shifts.scales = pencil.scales = checkMass(input, pencil);
  for (Entry& entry : model.mass) entry.value *= square(input.vectorUnit);
  for (Entry& entry : model.stiffness) entry.value *= square(input.vectorUnit) / input.valueUnit;
  numbers_ = inputNumbers(input, pencil.decomposition);
}

Dense Stage::gathered(const View& local) const {
  Dense all = zeros(model.size, local.columns);
  addToRows(local, numbers_, all);
  input.comm.sum(all.data, static_cast<std::size_t>(all.rows) * all.columns);
  return all;
}

std::vector<int> Stage::ownInterface() const {
  return {numbers_.begin() + pencil.decomposition.interiorRows, numbers_.end()};
}

std::vector<int> Stage::wholeInterface() const {
  std::vector<int> all;
  for (const auto& list : input.comm.exchange(std::vector(input.comm.size(), ownInterface()))) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

std::vector<int> Stage::interiorOf(const Subdomain& subdomain) const {
  return {numbers_.begin() + subdomain.firstRow, numbers_.begin() + subdomain.firstRow + subdomain.interior};
}

}  // namespace RFDDES::Test
