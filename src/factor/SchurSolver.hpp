// Factors the distributed Schur complement through Amesos2. This header keeps Tpetra and Amesos2 out of its users.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "factor/SchurOrder.hpp"
#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

constexpr const char* mumpsName = "MUMPS";

/// The solvers that are built in. MUMPS comes first, and is the only one for real matrices.
const std::vector<std::string>& schurSolverNames();

/// Where each rank contributes to a symmetric matrix. The contributions of the ranks overlap, and are summed.
class SchurPattern {
 public:
  /// `numbers` holds the global number of each local unknown; the first `owned` are this rank's, and are
  /// consecutive over the ranks. `graph` has each off-diagonal entry once, with ascending local columns. An
  /// `ordering` spares MUMPS finding one for each factorisation.
  SchurPattern(const Comm& comm, const std::vector<int>& numbers, int owned, const Graph& graph,
               std::shared_ptr<const SchurOrder> ordering = nullptr);

 private:
  template <class T>
  friend class SchurSolver;
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Every call but the destructor is collective.
template <class T>
class SchurSolver {
 public:
  /// Factors the matrix with one value for each entry of the pattern.
  SchurSolver(const SchurPattern& pattern, std::vector<T> values, const std::string& name = mumpsName);
  SchurSolver(const SchurSolver&) = delete;
  SchurSolver& operator=(const SchurSolver&) = delete;
  ~SchurSolver();

  [[nodiscard]] bool regular() const;
  /// The negative eigenvalues, if T is real.
  [[nodiscard]] int negatives() const;
  /// Overwrites the owned rows of the right-hand sides. See PartialFactor for complex blocks.
  void solve(const View& owned) const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace RFDDES
