#include "setup/NodalMass.hpp"

#include <cstring>

#include "support/Hash.hpp"

namespace RFDDES {
namespace {

/// Collective.
template <int Directions>
bool repeats(const RowPencil& input) {
  if (input.size() % Directions != 0) return false;
  const Sparse& mass = input.matrices.mass;
  std::vector<double> hashes(input.rows());
  std::vector<int> leaders = input.globalNumbers();
  bool couples = false;
  for (int i = 0; i < input.rows() && !couples; ++i) {
    std::uint64_t sum = 0;
    for (Offset k = mass.start[i]; k < mass.start[i + 1]; ++k) {
      const int column = input.globalNumber(mass.index[k]);
      couples = couples || column % Directions != leaders[i] % Directions;
      std::uint64_t bits = 0;
      std::memcpy(&bits, &mass.value[k], sizeof bits);
      sum += scrambled(bits + scrambled(column / Directions));
    }
    hashes[i] = shortened(sum);
    leaders[i] -= leaders[i] % Directions;
  }
  if (input.comm.any(couples)) return false;
  const std::vector<double> both = Exchange(input.comm, input.offsets, leaders).extended(hashes);
  return !input.comm.any(!std::equal(hashes.begin(), hashes.end(), both.begin() + input.rows()));
}

}  // namespace

std::unique_ptr<SplitPencil> nodalMass(const RowPencil& input, const SeparatorTree& tree) {
  if (tree.parts == 0) return nullptr;
  const int directions = repeats<3>(input) ? 3 : repeats<2>(input) ? 2 : 1;
  if (directions == 1) return nullptr;

  const Sparse& mass = input.matrices.mass;
  std::vector<int> rows;
  SparsePair pair;
  pair.mass.index.reserve(mass.entries() / directions);
  pair.mass.value.reserve(mass.entries() / directions);
  for (int i = 0; i < input.rows(); ++i) {
    if (input.globalNumber(i) % directions != 0) continue;
    rows.push_back(i);
    for (Offset k = mass.start[i]; k < mass.start[i + 1]; ++k) {
      pair.mass.push(input.globalNumber(mass.index[k]) / directions, mass.value[k]);
    }
    pair.mass.endRow();
    pair.stiffness.push(input.globalNumber(i) / directions, input.rowScales.stiffness[i]);
    pair.stiffness.endRow();
  }
  const RowPencil nodal(input.comm, std::move(pair), picked(input.names, rows));
  auto analysis = std::make_shared<Analysis>();
  analysis->tree = {tree.parts, picked(tree.positions, rows), picked(tree.hosts, rows)};
  return std::make_unique<SplitPencil>(Decomposition(nodal, std::move(analysis)), nodal.scales);
}

}  // namespace RFDDES
