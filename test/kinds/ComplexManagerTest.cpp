// Only a host whose Tpetra has complex scalars can build these.
#include <TpetraCore_config.h>
#include <gtest/gtest.h>

#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE

#include <algorithm>
#include <cmath>
#include <complex>

#include "RFDDES_SolverManager.hpp"
#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

using Scalar = std::complex<double>;
using Vectors = Tpetra::MultiVector<Scalar>;
using Manager = SolverManager<Scalar, Vectors, Tpetra::Operator<Scalar>>;
using Index = Vectors::global_ordinal_type;

constexpr Index size = 150;
constexpr double angle = 0.01;

/// A ring whose couplings turn by the angle.
Teuchos::RCP<Tpetra::CrsMatrix<Scalar>> ring(double diagonal, double coupling) {
  const auto map = Teuchos::rcp(new Tpetra::Map<>(size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD))));
  auto matrix = Teuchos::rcp(new Tpetra::CrsMatrix<Scalar>(map, 3));
  const Scalar next = coupling * std::polar(1.0, angle);
  for (Index i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) {
    matrix->insertGlobalValues(i, Teuchos::tuple<Index>((i + size - 1) % size, i, (i + 1) % size),
                               Teuchos::tuple<Scalar>(std::conj(next), diagonal, next));
  }
  matrix->fillComplete();
  return matrix;
}

void expectPairs(const Manager::Problem& problem, int skipped, int count) {
  std::vector<double> exact = mapped(sequence(size), [](int k) {
    const double wave = 2 * std::cos(angle + 2 * std::acos(-1.0) * k / size);
    return (2 - wave) / (4 + wave);
  });
  std::sort(exact.begin(), exact.end());
  const auto& solution = problem.getSolution();
  ASSERT_EQ(solution.numVecs, count);
  const Vectors& x = *solution.Evecs;
  Vectors stiff(x.getMap(), count);
  Vectors heavy(x.getMap(), count);
  problem.getA()->apply(x, stiff);
  problem.getM()->apply(x, heavy);
  for (int j = 0; j < count; ++j) {
    const double value = solution.Evals[j].realpart;
    EXPECT_NEAR(value / exact[skipped + j], 1, 1e-9);
    stiff.getVectorNonConst(j)->update(-value, *heavy.getVector(j), 1.0);
    EXPECT_LT(stiff.getVector(j)->norm2(), 1e-8 * (4 + 6 * value) * x.getVector(j)->norm2());
    for (int l = 0; l < count; ++l)
      EXPECT_LT(std::abs(Scalar(x.getVector(l)->dot(*heavy.getVector(j))) - (l == j ? 1.0 : 0.0)), 1e-9);
  }
}

TEST(ComplexManager, SolvesAHermitianPencilAndThenBesideItsFirstVectors) {
  const auto problem = makeEigenproblem<Scalar>(ring(2, -1), ring(4, 1));
  problem->setNEV(6);
  Manager manager(problem, {});
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  expectPairs(*problem, 0, 6);
  problem->setAuxVecs(problem->getSolution().Evecs);
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  expectPairs(*problem, 6, 6);
}

TEST(ComplexManager, HandsComplexVectorsOverBySlice) {
  Manager manager(makeEigenproblem<Scalar>(ring(2, -1)), interval(0, 1).set("Slices", 2));
  long long count = 0;
  manager.setSliceHandler([&](const std::vector<double>& values, const Vectors& vectors) {
    EXPECT_EQ(vectors.getNumVectors(), values.size());
    count += static_cast<long long>(values.size());
  });
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(count, 50);
}

}  // namespace
}  // namespace RFDDES::Test

#else

TEST(ComplexManager, NeedsComplexScalars) {
  GTEST_SKIP() << "This Tpetra has no complex scalars.";
}

#endif
