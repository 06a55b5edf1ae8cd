// Block Lanczos on the filtered interface operator F = sum of rho(lambda) y y', whose range holds the interface part y
// of every wanted eigenvector. Tpetra holds the basis and does its products; this header keeps it out of its users.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "kernels/Dense.hpp"
#include "kernels/Random.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Every call is collective. Blocks have the interface rows of this rank.
class InterfaceLanczos {
 public:
  using Operator = std::function<Dense(const View&)>;

  /// The process runs on W F W, for the diagonal W of `weights`, so that the units of the unknowns do not matter.
  InterfaceLanczos(const Comm& comm, std::vector<double> weights, int blockSize, Random random);
  InterfaceLanczos(const InterfaceLanczos&) = delete;
  InterfaceLanczos& operator=(const InterfaceLanczos&) = delete;
  ~InterfaceLanczos();

  /// Applies F to one more block. After a breakdown it goes on with random vectors.
  void step(const Operator& filter);

  /// mu: the number of vectors that F has been applied to.
  [[nodiscard]] int size() const;
  /// Whether they span the whole interface.
  [[nodiscard]] bool exhausted() const;
  /// What the last few vectors added to the trace of the Lanczos matrix, over that trace: the paper's stopping test.
  [[nodiscard]] double traceChange() const;

  /// Q, in the units of the unknowns.
  [[nodiscard]] Dense basis() const;
  /// L with L L' = F Q (Q' F Q)^-1 Q' F. Its columns are weighted as much as the eigenvectors need them.
  [[nodiscard]] Dense weightedRange() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace RFDDES
