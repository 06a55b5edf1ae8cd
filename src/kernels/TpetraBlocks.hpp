// Between the solver's row-major blocks and Tpetra's column-major multivectors.
#pragma once

#include "kernels/Dense.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES {

/// The host view of a multivector as the row-major block that it is: one row for each vector.
template <class HostView>
View vectorsAsRows(const HostView& view) {
  const int rows = static_cast<int>(view.extent(0));
  return {const_cast<double*>(view.data()), static_cast<int>(view.extent(1)), rows,
          std::max(rows, static_cast<int>(view.stride(1)))};
}

/// These two copy the leading rows of the multivector, as many as the block has.
inline void copyToTpetra(const View& block, Tpetra::MultiVector<double>& target) {
  copyTransposed(block,
                 vectorsAsRows(target.getLocalViewHost(Tpetra::Access::OverwriteAll)).columnRange(0, block.rows));
}

inline void copyFromTpetra(const Tpetra::MultiVector<double>& source, const View& block) {
  copyTransposed(vectorsAsRows(source.getLocalViewHost(Tpetra::Access::ReadOnly)).columnRange(0, block.rows), block);
}

}  // namespace RFDDES
