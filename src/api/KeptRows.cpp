#include "api/KeptRows.hpp"

#include <algorithm>
#include <utility>

#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

KeptRows::KeptRows(const std::vector<long long>& indices, const Map& map, Comm comm) : comm_(std::move(comm)) {
  std::vector<long long> first = indices;
  comm_.broadcast(first, 0);
  if (comm_.any(first != indices)) throw InputError("The rows to keep must be the same on all ranks.");
  std::vector<double> owners;
  for (const long long index : indices) {
    const bool inRange = index >= map.getMinAllGlobalIndex() && index <= map.getMaxAllGlobalIndex();
    localRows_.push_back(inRange ? map.getLocalElement(static_cast<GlobalOrdinal>(index)) : -1);
    owners.push_back(localRows_.back() >= 0 ? 1 : 0);
  }
  comm_.sum(owners);
  if (const auto missing = std::find(owners.begin(), owners.end(), 0.0); missing != owners.end()) {
    throw InputError(text("The row ", indices[missing - owners.begin()], " is to be kept, but the matrix has no such ",
                          "row. Its indices go from ", map.getMinAllGlobalIndex(), " to ", map.getMaxAllGlobalIndex(),
                          "."));
  }
}

void KeptRows::append(const MultiVector& vectors) {
  for (std::size_t j = 0; j < vectors.getNumVectors(); ++j) {
    const Teuchos::ArrayRCP<const double> whole = vectors.getData(j);
    std::vector<double>& kept = columns_.emplace_back();
    for (const int row : localRows_) kept.push_back(row >= 0 ? whole[row] : 0);
    comm_.sum(kept);
  }
}

Teuchos::RCP<MultiVector> KeptRows::result() const {
  if (columns_.empty()) return Teuchos::null;
  auto vectors = Teuchos::rcp(new MultiVector(contiguousMap(thisRankAlone(), length(localRows_)), columns_.size()));
  for (int j = 0; j < length(columns_) && !localRows_.empty(); ++j) {
    std::copy(columns_[j].begin(), columns_[j].end(), vectors->getDataNonConst(j).get());
  }
  return vectors;
}

}  // namespace RFDDES
