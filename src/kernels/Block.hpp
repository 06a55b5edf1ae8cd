// A dense block that a store may move to disk whenever nobody is working on it.
#pragma once

#include <memory>

#include "kernels/Dense.hpp"
#include "storage/Store.hpp"

namespace RFDDES {

/// The entries of a Block, which stay in memory as long as this lives.
struct Pinned : View {
  std::shared_ptr<const Dense> owner;
};

/// Copies refer to the same entries.
class Block {
 public:
  /// On disk, so many rows are read and written together. They also stay in the cache.
  static constexpr int stripRows = 768;

  Block() : Block(View()) {}
  /// Refers to memory of someone else's.
  Block(const View& view) : rows(view.rows), columns(view.columns), borrowed_(view) {}
  Block(Dense&&) = delete;
  /// Without a store, it stays in memory.
  Block(Dense entries, std::shared_ptr<Store> store, Tenant::Kind kind = Tenant::Kind::vectors);

  /// If the block is on disk, the first gives a copy, and the second brings it back.
  [[nodiscard]] Pinned read() const;
  [[nodiscard]] Pinned write() const;
  /// Gives up the entries, for all copies.
  [[nodiscard]] Dense take() &&;
  /// Has the system start to read it, if it is on disk.
  void prefetch() const;
  [[nodiscard]] const Store* store() const;

  /// The strip from the row `top`, in `buffer` if it is on disk. Any thread may read and write a strip of its own.
  [[nodiscard]] View readStrip(int top, Dense& buffer) const;
  void writeStrip(int top, const View& strip) const;

  int rows;
  int columns;

 private:
  class Owned;

  View borrowed_;
  std::shared_ptr<Owned> owned_;
};

}  // namespace RFDDES
