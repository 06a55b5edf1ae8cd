// Factors a distributed symmetric matrix through Amesos2. This header keeps Tpetra and Amesos2 out of its users.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"
#include "symbolic/SchurOrder.hpp"

namespace RFDDES {

constexpr const char* mumpsName = "MUMPS";

/// The solvers that are built in. MUMPS comes first, and is the only one for real matrices.
const std::vector<std::string>& schurSolverNames();

/// How MUMPS chooses the pivots of a real matrix. Strict ones keep the entries from growing, at the price of more fill.
enum class Pivoting { usual, strict };

/// What all shifts and poles share: the graph, its order, and solvers that have analysed it and are free again.
class SchurPattern {
 public:
  /// Collective. The ranks have consecutive rows. `rows` has their global columns, and each entry off the diagonal in
  /// either triangle only. Without an `ordering`, MUMPS finds one for each solver unless the matrix is full.
  SchurPattern(const Comm& comm, const Graph& rows, std::shared_ptr<const SchurOrder> ordering = nullptr);

 private:
  template <class T>
  friend class SchurSolver;
  struct Data;
  std::shared_ptr<Data> data_;
};

/// Every call but the destructor is collective.
template <class T>
class SchurSolver {
 public:
  /// Factors the matrix with one value for each entry of the pattern.
  SchurSolver(const SchurPattern& pattern, std::vector<T> values, const std::string& name = mumpsName,
              Pivoting pivoting = Pivoting::usual);
  SchurSolver(const SchurSolver&) = delete;
  SchurSolver& operator=(const SchurSolver&) = delete;
  ~SchurSolver();

  [[nodiscard]] bool regular() const { return regular_; }
  /// The negative eigenvalues, if T is real.
  [[nodiscard]] int negatives() const { return negatives_; }
  /// Overwrites this rank's rows of the right-hand sides. See PartialFactor for complex blocks.
  void solve(const View& rows) const;

 private:
  std::shared_ptr<SchurPattern::Data> pattern_;
  int slot_ = -1;
  bool regular_ = false;
  int negatives_ = 0;
};

}  // namespace RFDDES
