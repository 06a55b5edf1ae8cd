// From Tpetra to the writers of vectors.
#pragma once

#include <Tpetra_MultiVector_fwd.hpp>
#include <functional>
#include <vector>

namespace RFDDES {

/// Calls `use` with a pointer to this rank's rows of each column.
void withColumns(const Tpetra::MultiVector<double>& vectors,
                 const std::function<void(const std::vector<const double*>&)>& use);

}  // namespace RFDDES
