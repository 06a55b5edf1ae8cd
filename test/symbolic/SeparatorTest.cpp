#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "common/Harness.hpp"
#include "support/Numbers.hpp"
#include "symbolic/Separator.hpp"

namespace RFDDES::Test {
namespace {

Graph graphOf(int size, const Entries& entries) {
  return adjacency(fromEntries(size, entries), fromEntries(size, {}), size);
}

Graph randomGraph(int size, int edges, std::mt19937& random) {
  Entries entries;
  for (int k = 0; k < edges; ++k) {
    addSymmetric(entries, static_cast<int>(random() % size), static_cast<int>(random() % size), 1);
  }
  return graphOf(size, entries);
}

bool separates(const Graph& graph, const std::vector<Side>& sides) {
  for (int v = 0; v < graph.rows(); ++v) {
    const auto isRight = [&](int u) { return sides[u] == Side::right; };
    if (sides[v] == Side::left && std::any_of(graph[v].begin(), graph[v].end(), isRight)) return false;
  }
  return true;
}

std::array<int, 3> weightsOf(const std::vector<Side>& sides, const std::vector<int>& weights) {
  std::array<int, 3> sums{};
  for (int v = 0; v < length(sides); ++v) sums[static_cast<int>(sides[v])] += weights[v];
  return sums;
}

/// Those of a separator between vertices that all weigh 1.
std::array<int, 3> split(const Graph& graph, int tries, std::optional<double> leftShare = std::nullopt) {
  const std::vector<int> ones(graph.rows(), 1);
  const std::vector<Side> sides = vertexSeparator(graph, ones, tries, leftShare);
  EXPECT_TRUE(separates(graph, sides));
  EXPECT_EQ(sides, vertexSeparator(graph, ones, tries, leftShare));
  return weightsOf(sides, ones);
}

TEST(Separator, BalancesAnyGraph) {
  std::mt19937 random(1);
  for (const int size : {2, 3, 7, 40, 150, 2000}) {
    for (const int edges : {0, size / 2, size, 4 * size, 30 * size}) {
      for (const int tries : {1, 4}) {
        const auto [left, right, between] = split(randomGraph(size, edges, random), tries);
        EXPECT_LE(std::max(left, right), std::ceil(0.6 * size)) << size << " vertices, " << edges << " edges";
        EXPECT_TRUE(edges > 0 || between == 0);
      }
    }
  }
}

TEST(Separator, IsTheHubOfAStar) {
  Entries spokes;
  for (int v = 1; v < 1000; ++v) addSymmetric(spokes, 0, v, 1);
  EXPECT_EQ(split(graphOf(1000, spokes), 1)[2], 1);
}

TEST(Separator, RunsDiagonallyThroughACube) {
  const Model cube = grid({20, 20, 20});
  EXPECT_LE(split(graphOf(cube.size, cube.stiffness), 1)[2], 20 * 20 * 3 / 4);
}

TEST(Separator, GivesRanksTheirShares) {
  const Model strip = box({90, 12}, 2);
  const auto [left, right, between] = split(graphOf(strip.size, strip.withMass().mass), 8, 1.0 / 3);
  EXPECT_EQ(between, 25);
  EXPECT_NEAR(2.0 * left / right, 1, 0.05);
}

TEST(VertexCut, IsAsLightAsAnyThatEnumerationFinds) {
  constexpr int size = 9;
  std::mt19937 random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Graph graph = randomGraph(size, 8 + trial % 12, random);
    const std::vector<int> weights =
        mapped(sequence(size), [&](int /*v*/) { return static_cast<int>(1 + random() % 9); });
    std::vector<Side> anchors(size, Side::between);
    anchors[0] = anchors[1] = Side::left;
    anchors[2] = anchors[3] = Side::right;
    const auto isValid = [&](const std::vector<Side>& sides) {
      return sides[0] != Side::right && sides[1] != Side::right && sides[2] != Side::left && sides[3] != Side::left &&
             separates(graph, sides);
    };
    int least = 9 * size;
    std::vector<Side> sides(size);
    for (int code = 0; code < 19683; ++code) {  // 3^size
      for (int v = 0, rest = code; v < size; ++v, rest /= 3) sides[v] = static_cast<Side>(rest % 3);
      if (isValid(sides)) least = std::min(least, weightsOf(sides, weights)[2]);
    }
    sides = minimumVertexCut(graph, weights, anchors, trial);
    EXPECT_TRUE(isValid(sides)) << trial;
    EXPECT_EQ(weightsOf(sides, weights)[2], least) << trial;
  }
}

}  // namespace
}  // namespace RFDDES::Test
