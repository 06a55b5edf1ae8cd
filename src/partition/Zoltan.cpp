#include "partition/Zoltan.hpp"

#include <Zoltan2_GraphAdapter.hpp>
#include <Zoltan2_PartitioningProblem.hpp>
#include <numeric>

#include "support/Compatibility.hpp"

namespace RFDDES {
namespace {

using Types = Zoltan2::BasicUserTypes<double, int, GlobalOrdinal>;

class Adapter : public Zoltan2::GraphAdapter<Types> {
 public:
  using base_adapter_t = Zoltan2::GraphAdapter<Types>;

  Adapter(const Graph& graph, const std::vector<double>& weights, int firstVertex)
      : vertices_(graph.rows()),
        start_(graph.start.begin(), graph.start.end()),
        neighbours_(graph.index.begin(), graph.index.end()),
        weights_(weights) {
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

 private:
  std::vector<gno_t> vertices_;
  std::vector<offset_t> start_;
  std::vector<gno_t> neighbours_;
  const std::vector<double>& weights_;
};

}  // namespace

std::vector<int> zoltanParts(const Comm& comm, const Graph& graph, const std::vector<double>& weights, int parts) {
  Adapter adapter(graph, weights, comm.offsets(graph.rows())[comm.rank()]);
  Teuchos::ParameterList parameters;
  parameters.set("algorithm", "scotch");
  parameters.set("num_global_parts", parts);
  Zoltan2::SCOTCH_randomReset();  // Or a second solve would get another partition.
  Zoltan2::PartitioningProblem<Adapter> problem(&adapter, &parameters, teuchosComm(comm));
  problem.solve();
  const auto* list = problem.getSolution().getPartListView();
  return {list, list + graph.rows()};
}

}  // namespace RFDDES
