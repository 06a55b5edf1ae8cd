// One instance of MUMPS for a real or complex symmetric matrix given in distributed form.
#pragma once

#include <memory>
#include <vector>

#include "kernels/Dense.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// The workspace, in percent beyond the estimate, at the first attempt at factoring and at the last.
constexpr int usualWorkspacePercent = 30;
constexpr int mostWorkspacePercent = 1 << 20;
/// The least size of a pivot, relative to the largest entry in its column: MUMPS's default, and the most that it
/// allows.
constexpr double usualPivotThreshold = 0.01;
constexpr double strictPivotThreshold = 0.5;
/// ScaLAPACK factors a last complex front above this order, on all ranks. A smaller one is a few tiles of its layout.
constexpr int smallestSpreadFront = 200;
constexpr bool goesToScalapack(bool oneFront, bool complex, int size) {
  return oneFront && complex && size > smallestSpreadFront;
}

/// Every call but the destructor is collective. MUMPS is not thread-safe, even across instances. Where it cannot
/// allocate, every rank throws std::bad_alloc.
template <class T>
class Mumps {
 public:
  explicit Mumps(Comm comm, int percent = usualWorkspacePercent);
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;
  ~Mumps();

  /// Takes this rank's entries, numbered from 0, from either triangle; repeated entries are summed. `order` lists the
  /// rows for elimination on rank 0, which gathers the pattern. If it is null on every rank, the matrix is one front
  /// and nothing is gathered.
  void analyse(int size, std::vector<int> rows, std::vector<int> columns, const std::vector<int>* order);
  /// Whether this rank gave those. Not collective.
  [[nodiscard]] bool hasPattern(const std::vector<int>& rows, const std::vector<int>& columns) const;
  /// Returns false if the matrix is singular. It retries with more workspace when MUMPS runs out.
  bool factor(std::vector<T> values, double pivotThreshold = usualPivotThreshold);
  /// Instead of factor(). Returns on rank 0 the rows that had no entry above `threshold` left when their turn
  /// came.
  std::vector<int> nullPivots(std::vector<T> values, double threshold);
  /// Overwrites right-hand sides, of which the ranks have consecutive entries; see ComplexColumns.hpp. It too retries.
  void solve(const View& vectors);

  /// The negative eigenvalues, if T is real.
  [[nodiscard]] int negatives() const;
  /// Over all ranks.
  [[nodiscard]] double factorEntries() const;
  /// How often factor() or solve() had to start again.
  [[nodiscard]] int retries() const { return retries_; }

 private:
  struct Instance;
  Comm comm_;
  std::unique_ptr<Instance> instance_;
  std::vector<int> rows_;
  std::vector<int> columns_;
  /// What the caller gave, without any unknown that analyse() has added.
  int size_ = 0;
  std::size_t ownEntries_ = 0;
  int retries_ = 0;
};

}  // namespace RFDDES
