// The dense kernels of the multifrontal method. Matrices are column-major, and only their lower triangles count.
#pragma once

#include "symbolic/Stairs.hpp"

namespace RFDDES {

/// A front's matrix in two parts: its first `pivots` columns, and the update that remains.
template <class T>
struct FrontMatrix {
  int size;
  int pivots;
  T* columns;
  T* update;
  Stairs layout;             ///< Of the update.
  bool isHermitian = false;  ///< Otherwise it is symmetric. L' is the adjoint or the transpose accordingly.

  /// Entry (i, j) is at this plus i.
  [[nodiscard]] T* column(int j) const {
    return j < pivots ? columns + static_cast<std::ptrdiff_t>(j) * size : update + (layout.start(j - pivots) - pivots);
  }
};

/// Adds a symmetric block whose row i is row positions[i] of the front. The positions ascend.
template <class T>
void extendAdd(const T* block, const Stairs& layout, const int* positions, const FrontMatrix<T>& front);

/// Overwrites the columns with L below the diagonal and D on it, and subtracts L D L' from the update. Returns false
/// if a pivot is zero or not finite.
template <class T>
bool eliminate(const FrontMatrix<T>& front);

}  // namespace RFDDES
