// The rows of the vectors that --nodes keeps.
#pragma once

#include <mpi.h>

#include <functional>
#include <vector>

#include "io/Share.hpp"

namespace RFDDES {

/// All members but rows() are collective.
class NodeRows {
 public:
  using Columns = std::vector<const double*>;

  /// The rows are those of rank 0: at least one, ascending, out of `size`.
  NodeRows(std::vector<int> rows, int size, MPI_Comm comm);

  /// Ascending.
  [[nodiscard]] const std::vector<int>& rows() const { return rows_; }
  /// Hands over the kept rows of the columns, an even number of columns at a time. Before and after, the ranks hold
  /// the rows as Share says.
  void select(const Columns& columns, const std::function<void(const Columns&)>& use) const;

 private:
  MPI_Comm comm_;
  RowRange own_;
  std::vector<int> rows_;
  std::vector<int> firsts_;  ///< Where the rows that each rank holds start among the kept ones.
  std::vector<int> counts_;
};

}  // namespace RFDDES
