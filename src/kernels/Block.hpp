// A dense block that a store may move to disk whenever nobody is working on it.
#pragma once

#include <memory>

#include "kernels/Dense.hpp"
#include "storage/Store.hpp"

namespace RFDDES {

/// The entries of a Block, which stay in memory as long as this lives.
template <class T>
struct PinnedOf : ViewOf<T> {
  std::shared_ptr<const DenseOf<T>> owner;
};

/// Copies refer to the same entries.
template <class T>
class BlockOf {
 public:
  /// On disk, so many rows are read and written together. They also stay in the cache.
  static constexpr int stripRows = 768;

  BlockOf() : BlockOf(ViewOf<T>()) {}
  /// Refers to memory of someone else's.
  BlockOf(const ViewOf<T>& view) : rows(view.rows), columns(view.columns), borrowed_(view) {}
  BlockOf(DenseOf<T>&&) = delete;
  /// Without a store, it stays in memory.
  BlockOf(DenseOf<T> entries, std::shared_ptr<Store> store, Tenant::Kind kind = Tenant::Kind::vectors);

  /// If the block is on disk, the first gives a copy, and the second brings it back.
  [[nodiscard]] PinnedOf<T> read() const;
  [[nodiscard]] PinnedOf<T> write() const;
  /// Gives up the entries, for all copies.
  [[nodiscard]] DenseOf<T> take() &&;
  /// Has the system start to read it, if it is on disk.
  void prefetch() const;
  [[nodiscard]] const Store* store() const;

  /// The strip from the row `top`, in `buffer` if it is on disk. Any thread may read and write a strip of its own.
  [[nodiscard]] ViewOf<T> readStrip(int top, DenseOf<T>& buffer) const;
  void writeStrip(int top, const ViewOf<T>& strip) const;

  int rows;
  int columns;

 private:
  class Owned;

  ViewOf<T> borrowed_;
  std::shared_ptr<Owned> owned_;
};

using Pinned = PinnedOf<double>;
using Block = BlockOf<double>;

}  // namespace RFDDES
