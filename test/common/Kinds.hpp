// Buckling problems, complex ones, and those with auxiliary vectors: posing them, and judging the answers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/Harness.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {

struct Posed {
  /// For buckling, K and G. If it is complex, each entry a + i b stands as the block [a -b; b a].
  Model model;
  bool buckling = false;
  bool complex = false;
  /// Independent vectors on the rows of the model.
  std::vector<std::vector<double>> auxiliary = {};
};

/// Adds an entry of a complex matrix, and its conjugate in the other triangle.
void addHermitian(Entries& entries, int i, int j, Complex value);
/// The same real problem after each unknown is multiplied by a complex unit, of any length.
Posed inComplexUnits(const Posed& real, const std::vector<Complex>& units);

Teuchos::RCP<MultiVector> tpetraVectors(const std::vector<std::vector<double>>& columns,
                                        MPI_Comm comm = MPI_COMM_WORLD);

/// A solver on such a problem. With `repeats`, it also gets the sum of the auxiliary vectors, and a zero one.
class PosedJob : public Job {
 public:
  PosedJob(const Posed& posed, const Parameters& parameters, MPI_Comm comm = MPI_COMM_WORLD, bool repeats = false);
  /// Gives the solver another problem.
  void pose(const Posed& posed, bool repeats = false);
  /// All rows of the vectors, on every rank, as the solver takes them.
  [[nodiscard]] Teuchos::RCP<MultiVector> spread(const View& vectors) const;

 private:
  MPI_Comm comm_;
};

/// As for plain problems. The expected values ascend.
std::string faultOf(const Posed& posed, const std::vector<double>& expected, const Outcome& outcome,
                    double tolerance = 1e-8);

/// The finite eigenvalues or load factors of a real problem with a definite M or K, from dense LAPACK.
std::vector<double> denseSpectrum(const Posed& posed);
/// Beyond this load factor, 1 / lambda may be within a hundred rounding levels of 0, and so count as infinite.
double lastSureLoad(const Posed& posed);

}  // namespace RFDDES::Test
