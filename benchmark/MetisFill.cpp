// The yardstick for the separator tree: the entries and operations of a factorisation in the order of METIS's nested
// dissection of the whole pencil, with no stored zero.
//
//     metis_fill A [M]
//
// It runs on one rank, and prints JSON.
#include <mpi.h>

#include <cstdio>
#include <exception>
#include <stdexcept>
#include <utility>
#include <vector>

#include "io/read/PencilFiles.hpp"
#include "symbolic/FrontTree.hpp"
#include "symbolic/Ordering.hpp"

namespace {

using namespace RFDDES;

Graph patternOf(const char* path) {
  LocalRows rows = readMatrixFile(path, MPI_COMM_SELF);
  return {{rows.starts.begin(), rows.starts.end()}, std::move(rows.columns)};
}

void count(const Graph& first, const Graph& second) {
  const int size = first.rows();
  Graph graph = adjacency(first, second, size);
  graph = relabelled(graph, nestedDissection(graph, size));
  const std::vector<int> parent = eliminationTree(graph, size);

  // Row i of L has the columns on the paths from its neighbours up to i.
  std::vector<double> heights(size, 1);
  std::vector<int> seenBy(size, -1);
  for (int i = 0; i < size; ++i) {
    for (int j : graph[i]) {
      for (; j < i && std::exchange(seenBy[j], i) != i; j = parent[j]) ++heights[j];
    }
  }
  double entries = 0;
  double flops = 0;
  for (const double height : heights) {
    entries += height;
    flops += height * height;
  }
  std::printf("{\"entries\": %g, \"flops\": %g}\n", entries, flops);
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int status = 0;
  try {
    if (argc != 2 && argc != 3) throw std::invalid_argument("Usage: metis_fill A [M]");
    const Graph stiffness = patternOf(argv[1]);
    count(stiffness, argc == 3 ? patternOf(argv[2]) : stiffness);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    status = 1;
  }
  MPI_Finalize();
  return status;
}
