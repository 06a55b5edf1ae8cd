#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "common/Harness.hpp"
#include "common/Stage.hpp"
#include "symbolic/Nodes.hpp"
#include "symbolic/Ordering.hpp"
#include "symbolic/VertexCut.hpp"

namespace RFDDES::Test {
namespace {

Graph graphOf(const Model& model) {
  return adjacency(fromEntries(model.size, model.stiffness), fromEntries(model.size, model.withMass().mass),
                   model.size);
}

long long nodeCount(const Model& model) {
  const RowPencil input = Stage(model, 1).input;
  const int columns = input.rows() + length(input.ghosts);
  const Graph graph = adjacency(input.matrices.stiffness, input.matrices.mass, columns);
  const Nodes nodes = findNodes(input, graph, std::vector<int>(columns, 0));
  EXPECT_EQ(input.comm.total(std::accumulate(nodes.sizes.begin(), nodes.sizes.end(), 0)), model.size);
  return input.comm.total(nodes.graph.rows());
}

TEST(Nodes, AreFoundInAnyOrderOfTheUnknowns) {
  const Model scalar = grid({9, 12});
  EXPECT_EQ(nodeCount(scalar), scalar.size);
  Model model = withDirections(scalar, 3);
  EXPECT_EQ(nodeCount(model), scalar.size);

  const auto byDirection = [&](int i) { return i % 3 * scalar.size + i / 3; };
  for (Entries* entries : {&model.stiffness, &model.mass}) {
    for (Entry& e : *entries) e = {byDirection(e.row), byDirection(e.column), e.value};
  }
  EXPECT_EQ(nodeCount(model), scalar.size);
}

TEST(Nodes, AreFoundWhereCancelledEntriesAreLeftOut) {
  Model model = withDirections(grid({9, 12}), 3);
  for (Entry& e : model.stiffness)
    e.value *= e.row / 3 != e.column / 3 && e.row % 3 + e.column % 3 == 1 + (e.row / 3 + e.column / 3) % 3 ? 0 : 1;
  EXPECT_EQ(nodeCount(model), 9 * 12);
}

TEST(VertexCut, FindsTheLightestAndOfThoseTheBetterBalanced) {
  const Graph chain = graphOf(grid({7}));
  std::vector<Side> anchors(7, Side::between);
  anchors.front() = Side::left;
  anchors.back() = Side::right;
  const auto separator = [&](const std::vector<int>& weights, double leftWeight) {
    const std::vector<Side> sides = minimumVertexCut(chain, weights, anchors, leftWeight);
    EXPECT_EQ(std::count(sides.begin(), sides.end(), Side::between), 1);
    const auto between = std::find(sides.begin(), sides.end(), Side::between);
    EXPECT_EQ(std::count(sides.begin(), between, Side::left), between - sides.begin());
    return between - sides.begin();
  };
  EXPECT_EQ(separator({5, 5, 5, 5, 2, 5, 5}, 0), 4);
  EXPECT_EQ(separator({5, 2, 5, 5, 5, 2, 5}, 8), 1);
  EXPECT_EQ(separator({5, 2, 5, 5, 5, 2, 5}, 20), 5);
  EXPECT_EQ(separator({5, 5, 5, 5, 5, 5, 5}, 17), 3);
}

TEST(SeparatorTree, CutsQuadraticElementsAlongOneLineOfNodes) {
  const Stage stage(withDirections(box({60, 12}, 2), 3), 2);
  EXPECT_EQ(stage.pencil.decomposition.interface.size, 3 * 25);
}

TEST(SeparatorTree, FillsLittleMoreThanMetisHoweverManySubdomains) {
  for (const Model& model : {withDirections(box({30, 26}, 2), 3), withDirections(box({9, 6, 5}, 2), 2)}) {
    const Graph graph = graphOf(model);
    const std::vector<int> order = postordered(graph, nestedDissection(graph, model.size), model.size);
    const FrontTree metis(relabelled(graph, order), model.size);
    const Stage few(model, 2 * worldSize());
    const Stage many(model, 32 * worldSize());
    EXPECT_LT(many.pencil.factorFlops / few.pencil.factorFlops, 1.1) << model.size;
    if (worldSize() == 3) continue;  // The first cut then leaves a third, where METIS takes a half.
    for (const Stage* stage : {&few, &many}) {
      EXPECT_LT(stage->pencil.factorFlops / metis.flops(), 1.3) << model.size;
      EXPECT_LT(stage->pencil.decomposition.factorEntries / static_cast<double>(metis.factorEntries()), 1.3)
          << model.size;
    }
  }
}

}  // namespace
}  // namespace RFDDES::Test
