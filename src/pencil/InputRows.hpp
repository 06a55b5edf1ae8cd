// The input's rows by way of its decomposition, which lets a large pencil do without the second copy of its matrices.
// Every function is collective.
#pragma once

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// An input with the pencil that was made of it, or of it with null vectors held. Both must outlive it.
struct InputRows {
  /// As in RowPencil, whether or not that has its matrices.
  void apply(const Mix& mix, const View& x, const View& y) const;
  [[nodiscard]] Metric metric() const;

  const RowPencil& input;
  const SplitPencil& pencil;
};

/// The matrices of the input as they were. It must have no rows held but zero ones.
SparsePair matricesOf(const RowPencil& input, const Decomposition& decomposition);

}  // namespace RFDDES
