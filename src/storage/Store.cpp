#include "storage/Store.hpp"

#include <utility>

#include "support/Buffer.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {

void Store::setRoom(double room, double reserve) {
  room_ = room;
  reserve_ = reserve;
}

void Store::setFolder(const std::string& folder) {
  if (auto file = std::make_shared<ScratchFile>(folder); file->folder != file_->folder) file_ = std::move(file);
}

void Store::evict(double wanted) {
  if (inParallelFor()) return;
  constexpr double worthReturning = 8 << 20;
  constexpr double alwaysReturned = 256 << 20;
  const double inHeap = vacated_ + passed_;
  if (vacated_ > alwaysReturned || (inHeap > worthReturning && occupied_ + inHeap + wanted > room_)) {
    returnFreePages();
    vacated_ = passed_ = 0;
  }
  for (const Tenant::Kind kind : {Tenant::Kind::factor, Tenant::Kind::vectors}) {
    for (Tenant* tenant : tenants_[static_cast<int>(kind)]) {
      const double excess = occupied_ + wanted - room_;
      if (excess <= 0) return;
      const double freed = tenant->bytes_ > 0 ? tenant->leave(excess) : 0;
      tenant->bytes_ -= freed;
      occupied_ -= freed;
    }
  }
}

Tenant::Tenant(std::shared_ptr<Store> store, double bytes, Kind kind) : store_(std::move(store)), kind_(kind) {
  if (!store_) return;
  // This comes first, since it may throw.
  store_->evict(bytes + (kind_ == Kind::vectors ? store_->reserve_ : 0));
  const std::lock_guard lock(store_->mutex_);
  std::list<Tenant*>& peers = store_->tenants_[static_cast<int>(kind_)];
  place_ = peers.insert(peers.end(), this);
  store_->occupied_ += bytes_ = bytes;
}

Tenant::~Tenant() {
  if (!store_) return;
  const std::lock_guard lock(store_->mutex_);
  store_->tenants_[static_cast<int>(kind_)].erase(place_);
  (kind_ == Kind::workspace ? store_->passed_ : store_->vacated_) += bytes_;
  store_->occupied_ -= bytes_;
}

void Tenant::grow(double bytes) {
  if (!store_ || bytes == 0) return;
  if (bytes > 0) store_->evict(bytes + (kind_ == Kind::vectors ? store_->reserve_ : 0));
  const std::lock_guard lock(store_->mutex_);
  bytes_ += bytes;
  store_->occupied_ += bytes;
}

}  // namespace RFDDES
