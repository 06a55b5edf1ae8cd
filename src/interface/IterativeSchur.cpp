#include "interface/IterativeSchur.hpp"

#include <algorithm>

#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// y -= pole x, for complex blocks.
void subtractTimes(Complex pole, const View& x, const View& y) {
  const int width = x.columns / 2;
  add(-pole.real(), x, y);
  add(pole.imag(), x.columnRange(width, width), y.columnRange(0, width));
  add(-pole.imag(), x.columnRange(0, width), y.columnRange(width, width));
}

/// The tree of B_j alone, whose fronts leave out the boundary.
FrontTree interiorTree(const Subdomain& subdomain) {
  const Graph whole = adjacency(subdomain.matrices.stiffness, subdomain.matrices.mass, subdomain.tree->size());
  Graph graph;
  for (int i = 0; i < subdomain.interior; ++i) {
    std::copy_if(whole[i].begin(), whole[i].end(), std::back_inserter(graph.index),
                 [&](int j) { return j < subdomain.interior; });
    graph.endRow();
  }
  return {graph, subdomain.interior};
}

class MatrixFreeSchur {
 public:
  MatrixFreeSchur(const Decomposition& decomposition, std::shared_ptr<const std::vector<FrontTree>> trees, Complex pole)
      : decomposition_(decomposition), trees_(std::move(trees)), factors_(trees_->size()), pole_(pole) {
    decomposition.comm.together([&] {
      parallelFor("RFDDES::Interior::factor", length(factors_), [&](int j) {
        Triangle<Complex> nothing;
        factors_[j] = {(*trees_)[j], {decomposition.subdomains[j].matrices, 1.0, -pole}, nothing};
      });
    });
    const auto failed = [](const PartialFactor<Complex>& factor) { return !factor.regular(); };
    if (decomposition.comm.any(std::any_of(factors_.begin(), factors_.end(), failed))) throw UnstableDecomposition();
  }

  /// S(zeta) y
  [[nodiscard]] Dense times(const View& y) const {
    const auto throughInterior = [&](int j, const View& boundary, const View& contribution) {
      const Subdomain& subdomain = decomposition_.subdomains[j];
      const auto shifted = [&](const View& interior, const View& values, int firstRow, const View& result) {
        const Dense weighted(result.rows, result.columns);
        subdomain.matrices.apply(stiffnessOnly, interior, values, firstRow, result);
        subdomain.matrices.apply(massOnly, interior, values, firstRow, weighted);
        subtractTimes(pole_, weighted, result);
      };
      const View none = boundary.rowRange(0, 0);
      const Dense interior(subdomain.interior, boundary.columns);
      shifted(zeros(interior.rows, interior.columns), boundary, 0, interior);
      factors_[j].forward(interior, none);
      factors_[j].backward(interior, none);
      shifted(interior, none, subdomain.interior, contribution);
      scale(contribution, -1);
    };
    Dense result(y.rows, y.columns);
    applyBySubdomains(decomposition_.interface, stiffnessOnly, y, result, throughInterior);
    const Dense weighted(y.rows, y.columns);
    applyBySubdomains(decomposition_.interface, massOnly, y, weighted,
                      [](int /*subdomain*/, const View& /*boundary*/, const View& part) { fill(part, 0); });
    subtractTimes(pole_, weighted, result);
    return result;
  }

 private:
  const Decomposition& decomposition_;
  std::shared_ptr<const std::vector<FrontTree>> trees_;
  std::vector<PartialFactor<Complex>> factors_;
  Complex pole_;
};

}  // namespace

FilterOperator iterativeFilter(const SplitPencil& pencil, const std::vector<RationalFilter::Node>& nodes,
                               const SplitShiftedFactor& preconditioner, double tolerance, GmresOutcome& totals) {
  const Decomposition& decomposition = pencil.decomposition;
  const auto trees = std::make_shared<std::vector<FrontTree>>();
  for (const Subdomain& subdomain : decomposition.subdomains) trees->push_back(interiorTree(subdomain));

  return sumOverPoles(nodes, [&](Complex pole) -> PoleSolver {
    const auto schur = std::make_shared<MatrixFreeSchur>(decomposition, trees, pole);
    // Residuals are measured on rows scaled to a unit diagonal.
    const std::vector<double> weights = decomposition.interface.scales.weights(1, std::abs(pole));
    std::vector<double> inverseWeights = weights;
    for (double& weight : inverseWeights) weight = 1 / weight;
    // Belos works in real arithmetic. A row of a complex block, read as two rows, is its real and imaginary part.
    const auto asComplex = [](const View& x) { return View{x.data, x.rows / 2, 2 * x.columns, 2 * x.columns}; };
    const BlockMap matrix = [=](const View& x, const View& y) {
      copy(schur->times(asComplex(x)), asComplex(y));
      scaleRows(asComplex(y), inverseWeights);
    };
    const BlockMap approximateInverse = [=, &preconditioner](const View& x, const View& y) {
      copy(x, y);
      scaleRows(asComplex(y), weights);
      preconditioner.blocks.solveInterface(asComplex(y));
    };
    return [=, &pencil, &totals](const View& y) {
      scaleRows(y, inverseWeights);
      const View asReal{y.data, 2 * y.rows, y.columns / 2, y.columns / 2};
      const GmresOutcome outcome = gmres(pencil.comm, matrix, approximateInverse, asReal, tolerance);
      totals = {totals.iterations + outcome.iterations, totals.converged && outcome.converged};
    };
  });
}

}  // namespace RFDDES
