#include <gtest/gtest.h>

#include <algorithm>

#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "interior/InteriorBasis.hpp"

namespace RFDDES::Test {
namespace {

/// One subdomain of a membrane with a consistent mass, as dense matrices.
struct Local {
  Local(const Stage& stage, const Subdomain& rows, double sigma, double clearance = 0)
      : subdomain(rows),
        massDiagonal(stage.pencil.massDiagonal.data() + rows.firstRow),
        factor(*rows.tree, {rows.matrices, 1, -sigma}, contribution),
        condensation(rows, massDiagonal, sigma, factor, clearance) {}

  [[nodiscard]] Dense dense(const Mix& mix) const {
    Dense result(subdomain.tree->size(), subdomain.tree->size());
    subdomain.matrices.apply(mix, identity(result.rows), result);
    return result;
  }
  [[nodiscard]] Dense block(const Mix& mix) const {
    return clone(dense(mix).rowRange(0, subdomain.interior).columnRange(0, subdomain.interior));
  }
  /// [-B^-1 E; I] at a shift.
  [[nodiscard]] Dense extension(double shift) const {
    const int d = subdomain.interior;
    Dense result(d + subdomain.boundary(), subdomain.boundary());
    copy(denseSolve(block({-1, shift}), dense({1, -shift}).rowRange(0, d).columnRange(d, result.columns)), result);
    copy(identity(result.columns), result.rowRange(d, result.columns));
    return result;
  }
  /// What is left of x outside the basis.
  [[nodiscard]] double outside(const View& basis, const View& x) const {
    return difference(product(basis, innerProducts(basis, product(block(massOnly), x))), x);
  }

  const Subdomain& subdomain;
  const double* massDiagonal;
  Triangle<double> contribution;
  PartialFactor<double> factor;
  Condensation condensation;
};

class Interior : public testing::Test {
 protected:
  Stage stage{membrane(40, 24, false), 3};
  const Subdomain& subdomain = stage.pencil.decomposition.subdomains.at(0);
  Reference local =
      denseEigenpairs(Local(stage, subdomain, 0).block(stiffnessOnly), Local(stage, subdomain, 0).block(massOnly));
};

TEST_F(Interior, CondensationGivesTheSchurComplementAndItsDerivative) {
  const Local at(stage, subdomain, -0.01);
  const Dense phi = at.extension(-0.01);
  EXPECT_LT(difference(at.condensation.stiffness, innerProducts(phi, product(at.dense({1, 0.01}), phi))), 1e-12);
  EXPECT_LT(difference(at.condensation.mass, innerProducts(phi, product(at.dense(massOnly), phi))), 1e-12);
}

TEST_F(Interior, AShiftOnALocalEigenvalueMovesAway) {
  const double clearance = 0.01 * local.values[3];
  const Local at(stage, subdomain, local.values[3] * (1 + 1e-9), clearance);
  for (const double value : local.values) ASSERT_GT(std::abs(value - at.condensation.shift), clearance / 2);
}

TEST_F(Interior, TheExpansionSpansTheResolventAndTheLocalEigenvectors) {
  const double upper = (local.values[5] + local.values[6]) / 2;
  for (const double sigma : {-0.02 * upper, 0.53 * upper}) {
    const Local at(stage, subdomain, sigma);
    const Dense traces = Random(1, 0).block(subdomain.boundary(), 3);
    InteriorBasis basis(subdomain, at.condensation, at.massDiagonal, {sigma, 0, upper, 1e-14, 1e-7});
    EXPECT_EQ(basis.start(traces), 3);
    basis.expand();
    basis.resolveEigenvectors(6, Random(1, 1));
    basis.removeSpuriousValues();
    const ReducedInterior reduced = std::move(basis).finish();
    EXPECT_LT(reduced.basis.columns, subdomain.interior / 3);

    const Dense correction = product(at.extension(upper), traces);
    add(-1, product(at.extension(sigma), traces), correction);
    EXPECT_LT(at.outside(reduced.basis, correction.rowRange(0, subdomain.interior)), 1e-5);
    for (int k = 0; k < 6; ++k) EXPECT_NEAR(reduced.values[k] + sigma, local.values[k], 1e-11);
    const Dense load = product(at.dense(massOnly), at.extension(sigma));
    EXPECT_LT(difference(reduced.coupling, innerProducts(reduced.basis, load.rowRange(0, subdomain.interior))), 1e-10);
  }
}

TEST_F(Interior, LocalEigenvectorsAreFoundWithNoHelpFromTheInterface) {
  const Local at(stage, subdomain, 0);
  InteriorBasis basis(subdomain, at.condensation, at.massDiagonal,
                      {0, 0, (local.values[3] + local.values[4]) / 2, 1e-14, 1e-7});
  basis.resolveEigenvectors(4, Random(2, 0));
  EXPECT_LT(at.outside(std::move(basis).finish().basis, local.vectors.columnRange(0, 4)), 1e-6);
}

TEST_F(Interior, ThePaperTermsHoldSigmaAndGamma) {
  const Local at(stage, subdomain, 0);
  const int d = subdomain.interior;
  const Dense traces = Random(3, 0).block(subdomain.boundary(), 2);
  InteriorBasis basis(subdomain, at.condensation, at.massDiagonal, {0, 0, 1, 1, 1});
  basis.addPaperTerms(traces, 2);
  const ReducedInterior reduced = std::move(basis).finish();
  EXPECT_EQ(reduced.basis.columns, 6);
  const auto next = [&](const View& x) { return denseSolve(at.block(stiffnessOnly), product(at.block(massOnly), x)); };
  const Dense gamma = denseSolve(at.block(stiffnessOnly),
                                 product(at.dense(massOnly).rowRange(0, d).columnRange(d, traces.rows), traces));
  EXPECT_LT(at.outside(reduced.basis, gamma), 1e-10);
  EXPECT_LT(at.outside(reduced.basis, next(gamma)), 1e-9);
  EXPECT_LT(at.outside(reduced.basis, next(product(at.extension(0), traces).rowRange(0, d))), 1e-9);
}

}  // namespace
}  // namespace RFDDES::Test
