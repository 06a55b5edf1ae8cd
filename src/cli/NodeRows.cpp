#include "cli/NodeRows.hpp"

#include <algorithm>
#include <utility>

#include "io/Collective.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

NodeRows::NodeRows(std::vector<int> rows, int size, MPI_Comm comm)
    : comm_(comm), own_(Share{rankIn(comm), ranksIn(comm)}.rows(size)), rows_(std::move(rows)) {
  int count = length(rows_);
  MPI_Bcast(&count, 1, MPI_INT, 0, comm);
  runTogether(comm, [&] { rows_.resize(count); });
  MPI_Bcast(rows_.data(), count, MPI_INT, 0, comm);
  const auto keptBelow = [&](int row) {
    return static_cast<int>(std::lower_bound(rows_.begin(), rows_.end(), row) - rows_.begin());
  };
  for (int rank = 0; rank < ranksIn(comm); ++rank) {
    const RowRange range = Share{rank, ranksIn(comm)}.rows(size);
    firsts_.push_back(keptBelow(range.begin));
    counts_.push_back(keptBelow(range.end) - firsts_.back());
  }
}

void NodeRows::select(const Columns& columns, const std::function<void(const Columns&)>& use) const {
  // The two parts of a complex vector stay together, and a batch takes 1 MiB unless two columns need more.
  constexpr int batchEntries = 1 << 17;
  const int width = std::min(length(columns), 2 * std::max(1, batchEntries / 2 / length(rows_)));
  const int rank = rankIn(comm_);
  const int firstWritten = Share{rank, ranksIn(comm_)}.rows(length(rows_)).begin;
  std::vector<double> batch;
  runTogether(comm_, [&] { batch.resize(rows_.size() * width); });
  Columns selected;
  for (int j = 0; j < length(columns); ++j) {
    double* const kept = batch.data() + selected.size() * rows_.size();
    for (int k = firsts_[rank]; k < firsts_[rank] + counts_[rank]; ++k) kept[k] = columns[j][rows_[k] - own_.begin];
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, kept, counts_.data(), firsts_.data(), MPI_DOUBLE, comm_);
    selected.push_back(kept + firstWritten);
    if (length(selected) < width && j + 1 < length(columns)) continue;
    use(selected);
    selected.clear();
  }
}

}  // namespace RFDDES
