#include "symbolic/SpreadGraph.hpp"

#include <utility>

#include "support/Ghosts.hpp"

namespace RFDDES {

SpreadGraph::SpreadGraph(Comm communicator, Graph rows)
    : comm(std::move(communicator)),
      offsets(comm.offsets(rows.rows())),
      graph(std::move(rows)),
      halo(comm, offsets, localiseColumns({&graph.index}, offsets[comm.rank()], graph.rows())) {}

}  // namespace RFDDES
