#include "support/Machine.hpp"

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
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

/// The number after a word in a file of such lines.
std::optional<double> entryOf(const std::string& path, const std::string& name) {
  std::ifstream lines(path);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string word;
    if (double number = 0; words >> word >> number && word == name) return number;
  }
  return std::nullopt;
}

/// The names of the files in the two versions of control groups.
struct GroupFiles {
  const char* limit;
  const char* usage;
  const char* statisticsPrefix;
};

/// Adds the limits of a group and of all its ancestors. In a container, only the top of the path may exist.
void addLimits(const std::string& mount, std::string group, const GroupFiles& files, std::vector<Pool>& pools) {
  if (group == "/") group.clear();
  while (true) {
    const std::string folder = mount + group;
    double bytes = 0;
    struct stat status {};
    if (std::ifstream(folder + files.limit) >> bytes && stat(folder.c_str(), &status) == 0) {
      double used = 0;
      std::ifstream(folder + files.usage) >> used;
      for (const char* cache : {"active_file", "inactive_file"}) {
        used -= entryOf(folder + "/memory.stat", text(files.statisticsPrefix, cache)).value_or(0);
      }
      pools.push_back({status.st_ino, std::max(0.0, bytes - std::max(0.0, used))});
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
  constexpr double kibibyte = 1024;
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::vector<Pool> pools{
      {wholeNode, kibibyte * entryOf(root + "/proc/meminfo", "MemAvailable:").value_or(installed / kibibyte)}};
  addLimits(root + "/sys/fs/cgroup", version2, {"/memory.max", "/memory.current", ""}, pools);
  addLimits(root + "/sys/fs/cgroup/memory", version1, {"/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_"},
            pools);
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

double freeMemoryPerRank(const Comm& comm, const std::string& root) {
  const std::vector<Pool> pools = poolsOf(root);
  const std::vector<unsigned long long> identities = identitiesOnNode(comm, pools);
  double bytes = infinity;
  for (const Pool& pool : pools) {
    const auto sharers = std::count(identities.begin(), identities.end(), pool.identity);
    bytes = std::min(bytes, pool.bytes / static_cast<double>(sharers));
  }
  rlimit addressSpace{};
  if (getrlimit(RLIMIT_AS, &addressSpace) == 0)
    bytes = std::min(bytes, static_cast<double>(addressSpace.rlim_cur) - residentBytes());
  return comm.min(bytes);
}

int ranksOnNode(const Comm& comm) {
  const std::vector<unsigned long long> identities = identitiesOnNode(comm, {{wholeNode, 0}});
  return static_cast<int>(std::count(identities.begin(), identities.end(), wholeNode));
}

double residentBytes() {
  double size = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double peakResidentBytes() {
  // getrusage() would also count the process that this one was forked from.
  return 1024 * entryOf("/proc/self/status", "VmHWM:").value_or(0);
}

}  // namespace RFDDES
