#include "support/Machine.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace RFDDES {

double memoryPerRank(const Comm& comm) {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double limit = 0;
    if (std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  if (comm.size() > 1) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm.raw(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int neighbours = 1;
    MPI_Comm_size(node, &neighbours);
    MPI_Comm_free(&node);
    bytes /= neighbours;
  }
  rlimit addressSpace{};
  if (getrlimit(RLIMIT_AS, &addressSpace) == 0) bytes = std::min(bytes, static_cast<double>(addressSpace.rlim_cur));
  return comm.min(bytes);
}

}  // namespace RFDDES
