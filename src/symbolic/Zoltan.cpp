#include "symbolic/Zoltan.hpp"

#include <Zoltan2_config.h>

#if defined(HAVE_ZOLTAN2CORE_SCOTCH) || defined(HAVE_ZOLTAN2_SCOTCH)
#define RFDDES_HAVE_SCOTCH
#include "symbolic/RepeatableScotch.hpp"
#endif

// Zoltan2 passes Scotch no options. Its call stands in a template, which this file instantiates for an adapter of its
// own.
#define SCOTCH_dgraphMap RFDDES::mapRepeatably  // NOLINT(readability-identifier-naming)
#include <Zoltan2_GraphAdapter.hpp>
#include <Zoltan2_PartitioningProblem.hpp>
#undef SCOTCH_dgraphMap

#include <algorithm>
#include <array>
#include <numeric>

#include "support/Buffer.hpp"
#include "support/Compatibility.hpp"
#include "support/HostState.hpp"
#include "support/IndexRange.hpp"

namespace RFDDES {
namespace {

using Types = Zoltan2::BasicUserTypes<double, int, GlobalOrdinal>;

class Adapter : public Zoltan2::GraphAdapter<Types> {
 public:
  using base_adapter_t = Zoltan2::GraphAdapter<Types>;

  Adapter(const Sparse& graph, const std::vector<int>& weights, int firstVertex, bool weighsEdges)
      : vertices_(graph.rows()),
        start_(graph.start.begin(), graph.start.end()),
        neighbours_(graph.index.begin(), graph.index.end()),
        weights_(weights.begin(), weights.end()),
        strengths_(graph.value.data()),
        weighsEdges_(weighsEdges) {
    std::iota(vertices_.begin(), vertices_.end(), firstVertex);
  }

  [[nodiscard]] size_t getLocalNumVertices() const override { return vertices_.size(); }
  [[nodiscard]] size_t getLocalNumEdges() const override { return neighbours_.size(); }
  void getVertexIDsView(const gno_t*& ids) const override { ids = vertices_.data(); }
  void getEdgesView(const offset_t*& start, const gno_t*& neighbours) const override {
    start = start_.data();
    neighbours = neighbours_.data();
  }
  [[nodiscard]] int getNumWeightsPerVertex() const override { return 1; }
  void getVertexWeightsView(const scalar_t*& weights, int& stride, int /*index*/) const override {
    weights = weights_.data();
    stride = 1;
  }
  [[nodiscard]] int getNumWeightsPerEdge() const override { return weighsEdges_ ? 1 : 0; }
  void getEdgeWeightsView(const scalar_t*& weights, int& stride, int /*index*/) const override {
    weights = strengths_;
    stride = 1;
  }

 private:
  std::vector<gno_t> vertices_;
  std::vector<offset_t> start_;
  std::vector<gno_t> neighbours_;
  std::vector<scalar_t> weights_;
  const scalar_t* strengths_;
  bool weighsEdges_;
};

void checkSize(long long entries, Partitioner partitioner) {
  constexpr const char* what = "edges between the nodes of the pencil";
  if (partitioner == Partitioner::phg) {
    checkIndexRange<int>(entries, what, "Zoltan", "Build Trilinos and RFDDES on a Scotch with 64-bit integers.");
    return;
  }
#ifdef RFDDES_HAVE_SCOTCH
  checkIndexRange<SCOTCH_Num>(entries, what, "Scotch", "Build Trilinos and RFDDES on a Scotch with 64-bit integers.");
#endif
}

Teuchos::ParameterList parametersOf(Partitioner partitioner) {
  Teuchos::ParameterList parameters;
  parameters.set("algorithm", partitioner == Partitioner::scotch ? "scotch" : "zoltan");
  parameters.set("num_global_parts", 2);
  if (partitioner == Partitioner::scotch) return parameters;
  Teuchos::ParameterList& zoltan = parameters.sublist("zoltan_parameters");
  zoltan.set("DEBUG_LEVEL", "0");  // First, since the others are echoed as they are set.
  zoltan.set("LB_METHOD", "HYPERGRAPH").set("LB_APPROACH", "PARTITION").set("IMBALANCE_TOL", "1.05");
  // Zoltan has one sequence of random numbers for the process. Starting it anew gives the same cut every time.
  zoltan.set("SEED", "123456789").set("DETERMINISTIC", "1");
  // It would drop the neighbourhoods in a small or dense graph, and print a warning.
  zoltan.set("PHG_EDGE_SIZE_THRESHOLD", "1");
  return parameters;
}

}  // namespace

std::vector<Partitioner> partitioners() {
#ifdef RFDDES_HAVE_SCOTCH
  return {Partitioner::scotch, Partitioner::phg};
#else
  return {Partitioner::phg};
#endif
}

std::vector<int> zoltanHalves(const Comm& comm, const Sparse& graph, const std::vector<int>& weights, double firstShare,
                              Partitioner partitioner) {
  checkSize(comm.total(graph.entries()), partitioner);
  // Zoltan2 hands PHG the weights of edges uninitialised.
  Adapter adapter(graph, weights, comm.offsets(graph.rows())[comm.rank()], partitioner == Partitioner::scotch);
  Teuchos::ParameterList parameters = parametersOf(partitioner);
  std::vector<int> part(graph.rows());
  // A rank that runs out of memory inside leaves the others waiting, so it tries for the room here. Zoltan2 copies the
  // graph twice, in 24 bytes for each entry, and the coarser graphs and their weights add up to about as much again.
  constexpr std::size_t bytesEach = 48;
  { const Buffer<char> room(bytesEach * (graph.entries() + graph.rows())); }
  comm.callLibrary([&] {
    const HostStateGuard host;  // Scotch can be built to use rand().
    Zoltan2::PartitioningProblem<Adapter> problem(&adapter, &parameters, teuchosComm(comm));
    std::array<Adapter::part_t, 2> halves{0, 1};
    std::array<double, 2> shares{firstShare, 1 - firstShare};
    if (firstShare != 0.5) problem.setPartSizes(comm.rank() == 0 ? 2 : 0, halves.data(), shares.data());
    problem.solve();
    std::copy_n(problem.getSolution().getPartListView(), part.size(), part.begin());
  });
  return part;
}

}  // namespace RFDDES
