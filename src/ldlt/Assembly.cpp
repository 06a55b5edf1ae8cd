#include "ldlt/Assembly.hpp"

#include <utility>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

constexpr int bandEntries = 1 << 20;

/// For each row, how many of the columns are left of the diagonal.
std::vector<int> firstColumns(const std::vector<int>& rows, const std::vector<int>& columns) {
  return mapped(rows, [&](int row) {
    return static_cast<int>(std::lower_bound(columns.begin(), columns.end(), row) - columns.begin());
  });
}

/// The indices of the positions, by the row or the column of the grid that they fall to.
std::vector<std::vector<int>> dealt(const Tiling& tiling, const std::vector<int>& positions, int hands,
                                    int (Tiling::*handOf)(int) const) {
  std::vector<std::vector<int>> indices(hands);
  for (int k = 0; k < length(positions); ++k) indices[(tiling.*handOf)(tiling.tileOf(positions[k]))].push_back(k);
  return indices;
}

}  // namespace

int Assembly::Patch::rowsAbove(int place) const {
  return static_cast<int>(std::lower_bound(places.begin(), places.end(), place) - places.begin());
}

std::size_t Assembly::Patch::entries(int firstRow, int endRow) const {
  std::size_t sum = 0;
  for (int i = firstRow; i < endRow; ++i) sum += columns.size() - firsts[i];
  return sum;
}

Assembly::Assembly(Comm comm, const Tiling& tiling, const std::vector<int>& rows, const std::vector<int>& columns)
    : size_(tiling.size()),
      bandRows_(1 + bandEntries / (size_ + 1)),
      comm_(std::move(comm)),
      outgoing_(comm_.size()),
      incoming_(comm_.size()) {
  const std::vector<std::vector<int>> byRow = dealt(tiling, rows, tiling.gridRows, &Tiling::gridRow);
  const std::vector<std::vector<int>> byColumn = dealt(tiling, columns, tiling.gridColumns, &Tiling::gridColumn);
  std::vector<std::vector<int>> places(comm_.size());
  std::vector<std::vector<int>> columnPlaces(comm_.size());
  for (int a = 0; a < tiling.gridRows; ++a) {
    for (int b = 0; b < tiling.gridColumns; ++b) {
      if (byRow[a].empty() || byColumn[b].empty()) continue;
      const int rank = tiling.rankAt(a, b);
      places[rank] = picked(rows, byRow[a]);
      columnPlaces[rank] = picked(columns, byColumn[b]);
      outgoing_[rank] = {byRow[a], byColumn[b], firstColumns(places[rank], columnPlaces[rank]), places[rank]};
    }
  }
  places = comm_.exchange(std::move(places));
  columnPlaces = comm_.exchange(std::move(columnPlaces));

  const std::vector<int> starts = tiling.columnStarts(comm_.rank());
  const auto amongOwn = [&](int position) {
    const int tile = tiling.tileOf(position);
    return starts[tile] + position - tiling.cuts[tile];
  };
  for (int rank = 0; rank < comm_.size(); ++rank) {
    incoming_[rank] = {places[rank], mapped(columnPlaces[rank], amongOwn),
                       firstColumns(places[rank], columnPlaces[rank]), places[rank]};
  }
}

template <class T>
void Assembly::addBand(int top, std::vector<std::vector<T>> parcels, const TiledFront<T>& front) const {
  parcels = comm_.exchange(std::move(parcels));
  for (int rank = 0; rank < comm_.size(); ++rank) {
    const Patch& patch = incoming_[rank];
    const T* entry = parcels[rank].data();
    for (int i = patch.rowsAbove(top), end = patch.rowsAbove(top + bandRows_); i < end; ++i) {
      const typename TiledFront<T>::Row row = front.row(patch.rows[i]);
      for (int j = patch.firsts[i]; j < length(patch.columns); ++j) row.add(patch.columns[j], *entry++);
    }
  }
}

template void Assembly::addBand(int, std::vector<std::vector<double>>, const TiledFront<double>&) const;
template void Assembly::addBand(int, std::vector<std::vector<Complex>>, const TiledFront<Complex>&) const;

}  // namespace RFDDES
