#include <gtest/gtest.h>

#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "interface/InterfaceLanczos.hpp"
#include "interface/IterativeSchur.hpp"
#include "kernels/Orthonormalise.hpp"

namespace RFDDES::Test {
namespace {

class Filtered : public testing::Test {
 protected:
  /// The sum of rho(lambda) y y' over all eigenpairs, times x, on the interface rows of this rank.
  [[nodiscard]] Dense fromEigenvectors(const View& x) const {
    const Dense own = selectRows(exact.vectors, stage.ownInterface());
    const Dense coefficients = globalInnerProducts(stage.pencil.comm, own, x);
    std::vector<double> weights = exact.values;
    for (double& weight : weights) weight = filter(weight);
    scaleRows(coefficients, weights);
    return product(own, coefficients);
  }

  Stage stage{membrane(18, 16, false), 5};
  Reference exact = finiteEigenpairs(stage.model);
  RationalFilter filter{QuadratureRule::midpoint, 3, exact.values[12] / 2, exact.values[12] / 2};
  int rows = stage.pencil.decomposition.interface.owned;
  Dense block = Random(1, stage.pencil.comm.rank()).block(rows, 3);
};

TEST_F(Filtered, TheSchurComplementsGiveTheFilteredProjector) {
  const FilterOperator direct = factoredFilter(stage.pencil, filter.nodes, FilterRows::interface);
  EXPECT_LT(difference(direct(block), fromEigenvectors(block)), 1e-12);
}

TEST_F(Filtered, GroupsOfRanksGiveTheSame) {
  const int groups = std::min(3, stage.pencil.comm.size());
  const FilterOperator grouped =
      groupedFilter(stage.input, stage.pencil, filter.nodes, FilterRows::interface, mumpsName, groups);
  EXPECT_LT(difference(grouped(block), fromEigenvectors(block)), 1e-12);
}

TEST_F(Filtered, GmresGivesTheSame) {
  const SplitShiftedFactor preconditioner(stage.pencil, -0.01);
  GmresOutcome totals;
  const FilterOperator iterative = iterativeFilter(stage.pencil, filter.nodes, preconditioner, 1e-10, totals);
  EXPECT_LT(difference(iterative(block), fromEigenvectors(block)), 1e-8);
  EXPECT_TRUE(totals.converged);
  EXPECT_GT(totals.iterations, 3);
}

TEST_F(Filtered, LanczosCapturesTheInterfacePartOfTheEigenvectors) {
  const Comm& comm = stage.pencil.comm;
  for (const int blockSize : {1, 4}) {
    InterfaceLanczos lanczos(comm, std::vector<double>(rows, 1.0), blockSize, Random(2, comm.rank()));
    while (!lanczos.exhausted() && lanczos.traceChange() > 1e-7) {
      lanczos.step([&](const View& x) { return fromEigenvectors(x); });
    }
    const Dense basis = lanczos.basis();
    EXPECT_LT(difference(globalInnerProducts(comm, basis, basis), identity(lanczos.size())), 1e-12);
    const Dense wanted = clone(selectRows(exact.vectors, stage.ownInterface()).columnRange(0, 12));
    EXPECT_LT(difference(product(basis, globalInnerProducts(comm, basis, wanted)), wanted), 1e-4);
    const Dense range = lanczos.weightedRange();
    EXPECT_LT(difference(product(range, globalInnerProducts(comm, range, block)), fromEigenvectors(block)), 1e-5);
  }
}

}  // namespace
}  // namespace RFDDES::Test
