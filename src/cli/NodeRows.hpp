// The rows of the vectors that --nodes keeps.
#pragma once

#include <mpi.h>

#include <functional>
#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "io/Share.hpp"

namespace RFDDES {

/// All members but rows() are collective.
class NodeRows {
 public:
  using Columns = std::vector<const double*>;

  /// Rank 0 reads the list of nodes. Throws InputError.
  NodeRows(const std::string& path, const Labels& labels, MPI_Comm comm);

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
