// The pencil in the caller's distribution: checked, made exactly symmetric, and scaled to entries near 1.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Orthonormalise.hpp"
#include "kernels/Sparse.hpp"
#include "problem/Form.hpp"
#include "problem/Scales.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

struct RowPencil {
  /// Collective. Takes this rank's rows with global column numbers; the rows are numbered rank by rank. Rows that
  /// are zero in both matrices are held. Throws InputError for a pencil that cannot be solved.
  RowPencil(Comm communicator, SparsePair input, std::vector<long long> rowNames, const Form& origin = {});

  [[nodiscard]] int rows() const { return offsets[comm.rank() + 1] - offsets[comm.rank()]; }
  [[nodiscard]] int size() const { return offsets.back(); }
  /// The rows of this rank that the caller has too. The multipliers of the constraints follow them.
  [[nodiscard]] int unknowns() const { return rows() - multipliers; }
  /// What a value of the caller's is in our units. A load factor stays one.
  [[nodiscard]] double inOurUnits(double value) const { return form.buckling ? value * valueUnit : value / valueUnit; }
  /// Our eigenvalue for an eigenvalue or load factor of the caller's.
  [[nodiscard]] double ourValue(double value) const {
    return form.buckling ? -1 / inOurUnits(value) : inOurUnits(value);
  }
  /// The caller's eigenvalue or load factor for an eigenvalue of ours, and what an error of ours does to it.
  [[nodiscard]] double callersValue(double value) const {
    return form.buckling ? -1 / (value * valueUnit) : value * valueUnit;
  }
  [[nodiscard]] double callersError(double value, double error) const {
    return form.buckling ? std::abs(error / value * callersValue(value)) : error * valueUnit;
  }
  /// Of a row or a ghost.
  [[nodiscard]] int globalNumber(int column) const {
    return column < rows() ? offsets[comm.rank()] + column : ghosts[column - rows()];
  }
  /// Of all rows of this rank.
  [[nodiscard]] std::vector<int> globalNumbers() const;
  /// Collective. y = mix x
  void apply(const Mix& mix, const View& x, const View& y) const;
  /// The inner product of M. It refers to this pencil.
  [[nodiscard]] Metric metric() const;
  /// Collective. Holds unknowns of this rank at zero: they keep nothing but a diagonal entry in A. Their other entries
  /// stay as zeros, so that an analysis of the pattern still serves.
  void hold(const std::vector<int>& listed);
  /// Collective. A copy whose A also has the stored zeros, for an analysis of the pattern; nothing if there are none.
  [[nodiscard]] std::optional<RowPencil> withStoredZeros() const;

  Comm comm;
  Form form;
  std::vector<int> offsets;
  SparsePair matrices;      ///< Columns number the rows of this rank, then the ghosts.
  bool hasMatrices = true;  ///< Or else see pencil/InputRows.hpp.
  /// With global columns. Neither matrix has an entry there, but a later pencil may.
  std::vector<Entry> storedZeros;
  std::vector<long long> names;  ///< The number by which messages call each row.
  std::vector<int> ghosts;       ///< Global numbers.
  Exchange halo;
  RowScales rowScales;
  Scales scales;
  double valueUnit = 1;            ///< The caller's eigenvalue is ours times this power of two.
  double vectorUnit = 1;           ///< The same for eigenvectors.
  std::vector<int> held;           ///< The rows of this rank that are held at zero.
  std::vector<std::string> notes;  ///< What a user should know about the matrices.
  int multipliers = 0;             ///< This rank's share of the constraints.
  /// For buckling, the rows of this rank with the caller's multipliers, ascending. At the eigenvalue nu, the caller's
  /// multiplier is ours times its unit over nu.
  std::vector<int> supports;
  std::vector<double> supportUnits;
  std::vector<double> supportSprings;  ///< The stiffness of the spring along each, in the caller's units.
  /// If there are constraints, the M-orthonormal vectors that they stand for, with zeros for the multipliers.
  std::shared_ptr<const Dense> auxiliary;
};

}  // namespace RFDDES
