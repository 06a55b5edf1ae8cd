// The pencil in the caller's distribution: checked, made exactly symmetric, and scaled to entries near 1.
#pragma once

#include <string>
#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Sparse.hpp"
#include "partition/Scales.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

struct RowPencil {
  /// Collective. Takes this rank's rows with global column numbers; the rows are numbered rank by rank. Rows that
  /// are zero in both matrices are held. Throws InputError for a pencil that cannot be solved.
  RowPencil(Comm communicator, SparsePair input, std::vector<long long> rowNames);

  [[nodiscard]] int rows() const { return matrices.stiffness.rows(); }
  [[nodiscard]] int size() const { return offsets.back(); }
  /// Of a row or a ghost.
  [[nodiscard]] int globalNumber(int column) const {
    return column < rows() ? offsets[comm.rank()] + column : ghosts[column - rows()];
  }
  /// Of all rows of this rank.
  [[nodiscard]] std::vector<int> globalNumbers() const;
  /// Collective. y = mix x
  void apply(const Mix& mix, const View& x, const View& y) const;
  /// Collective. Holds unknowns of this rank at zero: they keep nothing but a diagonal entry in A. Their other entries
  /// stay as zeros, so that an analysis of the pattern still serves.
  void hold(const std::vector<int>& listed);

  Comm comm;
  std::vector<int> offsets;
  SparsePair matrices;           ///< Columns number the rows of this rank, then the ghosts.
  std::vector<long long> names;  ///< The number by which messages call each row.
  std::vector<int> ghosts;       ///< Global numbers.
  Exchange halo;
  RowScales rowScales;
  Scales scales;
  double valueUnit = 1;   ///< The caller's eigenvalue is ours times this power of two.
  double vectorUnit = 1;  ///< The same for eigenvectors.
  double entryError = 0;  ///< How far rounding may have moved an entry, relatively. Known if M may be singular.
  std::vector<int> held;  ///< The rows of this rank that are held at zero.
  std::vector<std::string> notes;  ///< What a user should know about the matrices.
};

}  // namespace RFDDES
