#include "support/Machine.hpp"

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <vector>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Memory that several ranks of a node may share.
struct Pool {
  unsigned long long identity;  ///< The same for the ranks that do.
  double bytes;
};

/// A control group is told by its inode, since containers see different groups under the same path.
constexpr unsigned long long wholeNode = 0;

/// Adds the limits of a group and of all its ancestors. In a container, only the top of the path may exist.
void addLimits(const std::string& mount, std::string group, const char* file, std::vector<Pool>& pools) {
  if (group == "/") group.clear();
  while (true) {
    const std::string folder = mount + group;
    double bytes = 0;
    struct stat status {};
    if (std::ifstream(folder + file) >> bytes && stat(folder.c_str(), &status) == 0) {
      pools.push_back({status.st_ino, bytes});
    }
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return;
    group.erase(slash);
  }
}

std::vector<Pool> poolsOf(const std::string& root) {
  // Each line reads "number:controllers:path". That of version 2 names no controllers.
  std::string version1;
  std::string version2;
  std::ifstream memberships(root + "/proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    std::istringstream fields(line);
    std::string number;
    std::string controllers;
    std::string path;
    std::getline(std::getline(std::getline(fields, number, ':'), controllers, ':'), path);
    if (controllers.empty()) version2 = path;
    if (("," + controllers + ",").find(",memory,") != std::string::npos) version1 = path;
  }
  std::vector<Pool> pools{
      {wholeNode, static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE))}};
  addLimits(root + "/sys/fs/cgroup", version2, "/memory.max", pools);
  addLimits(root + "/sys/fs/cgroup/memory", version1, "/memory.limit_in_bytes", pools);
  return pools;
}

/// Collective. The identities of the pools of all ranks on this node.
std::vector<unsigned long long> identitiesOnNode(const Comm& comm, const std::vector<Pool>& pools) {
  constexpr unsigned long long padding = ~0ULL;
  std::vector<unsigned long long> own(static_cast<std::size_t>(comm.max(length(pools))), padding);
  std::transform(pools.begin(), pools.end(), own.begin(), [](const Pool& pool) { return pool.identity; });
  if (comm.size() == 1) return own;
  std::vector<unsigned long long> all(own.size() * comm.size(), padding);
  comm.rollCall();
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm.raw(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allgather(own.data(), length(own), MPI_UNSIGNED_LONG_LONG, all.data(), length(own), MPI_UNSIGNED_LONG_LONG, node);
  MPI_Comm_free(&node);
  return all;
}

}  // namespace

double memoryPerRank(const Comm& comm, const std::string& root) {
  const std::vector<Pool> pools = poolsOf(root);
  const std::vector<unsigned long long> identities = identitiesOnNode(comm, pools);
  double bytes = infinity;
  for (const Pool& pool : pools) {
    const auto sharers = std::count(identities.begin(), identities.end(), pool.identity);
    bytes = std::min(bytes, pool.bytes / static_cast<double>(sharers));
  }
  rlimit addressSpace{};
  if (getrlimit(RLIMIT_AS, &addressSpace) == 0) bytes = std::min(bytes, static_cast<double>(addressSpace.rlim_cur));
  return comm.min(bytes);
}

}  // namespace RFDDES
