// Each partitioner that this Zoltan2 has, also those that the solver would not choose here.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "symbolic/Zoltan.hpp"

namespace RFDDES::Test {
namespace {

using Adjacency = std::function<bool(int, int)>;

/// The half of every vertex. The first `holders` ranks share the graph.
std::vector<int> halvesOf(int size, const Adjacency& adjacent, double share, Partitioner partitioner, int holders) {
  const Comm comm(MPI_COMM_WORLD);
  const auto firstOf = [&](int rank) { return size * std::min(rank, holders) / holders; };
  Sparse graph;
  for (int v = firstOf(comm.rank()); v < firstOf(comm.rank() + 1); ++v) {
    for (int u = 0; u < size; ++u) {
      if (u != v && adjacent(u, v)) graph.push(u, 1);
    }
    graph.endRow();
  }
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const std::vector<int> own = zoltanHalves(comm, graph, std::vector(graph.rows(), 1), share, partitioner);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  std::vector<int> all(size, 0);
  std::copy(own.begin(), own.end(), all.begin() + firstOf(comm.rank()));
  MPI_Allreduce(MPI_IN_PLACE, all.data(), size, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  return all;
}

TEST(Partitioners, CutAStripAcrossInTheGivenSharesAndAlikeEveryTime) {
  const int ranks = Comm(MPI_COMM_WORLD).size();
  if (ranks == 1) GTEST_SKIP() << "One rank dissects its graph by itself.";
  constexpr int width = 12;
  constexpr int size = width * 150;
  const Adjacency strip = [](int u, int v) {
    return std::abs(u % width - v % width) + std::abs(u / width - v / width) == 1;
  };
  for (const Partitioner partitioner : partitioners()) {
    for (const auto& [share, holders] : {std::pair{0.5, ranks}, {1.0 / 3, ranks}, {0.5, 1}}) {
      const std::vector<int> halves = halvesOf(size, strip, share, partitioner, holders);
      EXPECT_NEAR(std::count(halves.begin(), halves.end(), 0), share * size, 0.05 * size);
      int cut = 0;
      for (int v = 0; v < size; ++v) {
        for (int u = 0; u < v; ++u) cut += strip(u, v) && halves[u] != halves[v] ? 1 : 0;
      }
      EXPECT_LE(cut, 3 * width);
      EXPECT_EQ(halvesOf(size, strip, share, partitioner, holders), halves);
    }
  }
}

TEST(Partitioners, TakeCliquesStarsAndLoneVerticesInSilence) {
  const int ranks = Comm(MPI_COMM_WORLD).size();
  if (ranks == 1) GTEST_SKIP() << "One rank dissects its graph by itself.";
  const std::vector<Adjacency> graphs{[](int, int) { return true; }, [](int u, int v) { return u * v == 0; },
                                      [](int u, int v) { return u + v == 1; }};
  for (const Partitioner partitioner : partitioners()) {
    for (const Adjacency& graph : graphs) {
      for (const int size : {3, 7, 40}) {
        for (const int half : halvesOf(size, graph, 0.5, partitioner, ranks)) EXPECT_TRUE(half == 0 || half == 1);
      }
    }
  }
}

}  // namespace
}  // namespace RFDDES::Test
