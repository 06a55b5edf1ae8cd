// One instance of MUMPS for a real or complex symmetric matrix given in distributed form.
#pragma once

#include <memory>
#include <vector>

#include "support/Comm.hpp"

namespace RFDDES {

/// Every call but the destructor is collective. MUMPS is not thread-safe, even across instances. Where it cannot
/// allocate, every rank throws std::bad_alloc.
template <class T>
class Mumps {
 public:
  /// `relaxation` is the workspace, in percent beyond the estimate, that the first attempt at factoring gets.
  explicit Mumps(Comm comm, int relaxation = 30);
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;
  ~Mumps();

  /// Takes this rank's entries, numbered from 1, from either triangle; repeated entries are summed. On rank 0,
  /// `positions` gives each unknown's place in the elimination order, from 1.
  void analyse(int size, std::vector<int> rows, std::vector<int> columns, std::vector<int> positions);
  /// Returns false if the matrix is singular. It retries with more workspace when MUMPS runs out.
  bool factor(std::vector<T> values);
  /// Instead of factor(). Returns on rank 0 the rows, from 1, that had no entry above `threshold` left when their turn
  /// came.
  std::vector<int> nullPivots(std::vector<T> values, double threshold);
  /// Overwrites `count` column-major right-hand sides, all on rank 0. It too retries.
  void solve(T* rightHandSides, int count);

  /// The negative eigenvalues, if T is real.
  [[nodiscard]] int negatives() const;
  /// How often factor() or solve() had to start again.
  [[nodiscard]] int retries() const { return retries_; }

 private:
  struct Instance;
  Comm comm_;
  std::unique_ptr<Instance> instance_;
  std::vector<int> rows_;
  std::vector<int> columns_;
  int retries_ = 0;
};

}  // namespace RFDDES
