// Keeps the factors and the long vectors of one rank within the room that the memory plan gives them.
//
// Whoever needs memory says so first. If it is not there, the oldest factors go to disk, and when none is left, the
// oldest vectors. Each rank decides alone, since no result depends on where an array is.
#pragma once

#include <array>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "storage/ScratchFile.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

class Tenant;

class Store {
 public:
  /// `room` is for all tenants together, and is the same on all ranks. Except while a factor is made, `reserve` of it
  /// stays free for the vectors that kernels work on.
  void setRoom(double room, double reserve);
  /// For what goes to disk from now on.
  void setFolder(const std::string& folder);

  /// Whether the room comes from a limit on the whole process, rather than on the solver's own work.
  bool isBinding = false;

  [[nodiscard]] double room() const { return room_; }
  [[nodiscard]] double reserve() const { return reserve_; }
  [[nodiscard]] double occupied() const { return occupied_; }
  [[nodiscard]] const std::shared_ptr<ScratchFile>& file() const { return file_; }
  /// Frees the reserve, and so many bytes more.
  void makeRoom(double bytes = 0) { evict(bytes + reserve_); }

 private:
  friend class Tenant;
  /// Does nothing in the body of a parallelFor(), since other threads may be reading.
  void evict(double wanted);

  double room_ = infinity;
  double reserve_ = 0;
  std::shared_ptr<ScratchFile> file_ = std::make_shared<ScratchFile>("");
  std::mutex mutex_;  ///< For the rest.
  double occupied_ = 0;
  double vacated_ = 0;  ///< What the heap may still hold of tenants that have ended.
  /// The same for workspaces. Most of that is used again, but each may leave a gap between two factors.
  double passed_ = 0;
  std::array<std::list<Tenant*>, 3> tenants_;  ///< By their kind, oldest first.
};

/// Memory that a store knows of. This class itself cannot leave, and so stands for workspace.
class Tenant {
 public:
  enum class Kind { factor, vectors, workspace };

  /// Without a store, it counts for nothing.
  explicit Tenant(std::shared_ptr<Store> store, double bytes = 0, Kind kind = Kind::workspace);
  Tenant(const Tenant&) = delete;
  Tenant& operator=(const Tenant&) = delete;
  virtual ~Tenant();

  /// Says how many bytes it has from now on. If those are more, others go to disk for them, or its own earlier ones.
  void occupy(double bytes) { grow(bytes - bytes_); }
  void grow(double bytes);
  [[nodiscard]] const std::shared_ptr<Store>& store() const { return store_; }

 private:
  friend class Store;
  /// Moves about so many bytes to disk, or as many as it can, and returns how many.
  virtual double leave(double /*wanted*/) { return 0; }

  std::shared_ptr<Store> store_;
  Kind kind_;
  double bytes_ = 0;
  std::list<Tenant*>::iterator place_;
};

}  // namespace RFDDES
