#include "kernels/Block.hpp"

#include <algorithm>
#include <utility>

#include "storage/Records.hpp"

namespace RFDDES {
namespace {

std::size_t bytesOf(int rows, int columns) {
  return sizeof(double) * rows * columns;
}

}  // namespace

class Block::Owned : public Tenant {
 public:
  Owned(Dense entries, std::shared_ptr<Store> store, Kind kind)
      : Tenant(std::move(store), static_cast<double>(bytesOf(entries.rows, entries.columns)), kind),
        memory(std::make_shared<Dense>(std::move(entries))) {}

  std::shared_ptr<Dense> memory;  ///< Null while it is on disk. Each pin shares it.
  Records records;

 private:
  double leave(double /*wanted*/) override {
    if (memory.use_count() != 1) return 0;
    records.clear();
    const View entries = *memory;
    for (int top = 0; top < entries.rows; top += stripRows) {
      records.append(store()->file(), entries.row(top),
                     bytesOf(std::min(stripRows, entries.rows - top), entries.columns));
    }
    const std::size_t bytes = bytesOf(entries.rows, entries.columns);
    dropPages(entries.data, bytes);  // The heap would keep a small block.
    memory.reset();
    return static_cast<double>(bytes);
  }
};

Block::Block(Dense entries, std::shared_ptr<Store> store, Tenant::Kind kind)
    : rows(entries.rows),
      columns(entries.columns),
      owned_(std::make_shared<Owned>(std::move(entries), std::move(store), kind)) {}

Pinned Block::read() const {
  if (!owned_) return {borrowed_, nullptr};
  if (owned_->memory) return {*owned_->memory, owned_->memory};
  const auto entries = std::make_shared<Dense>(rows, columns);
  for (int strip = 0; strip < owned_->records.size(); ++strip)
    owned_->records.read(strip, entries->row(strip * stripRows));
  return {*entries, entries};
}

Pinned Block::write() const {
  if (owned_ && !owned_->memory) {
    owned_->occupy(static_cast<double>(bytesOf(rows, columns)));
    owned_->memory = std::const_pointer_cast<Dense>(read().owner);
    owned_->records.clear();
  }
  return read();
}

Dense Block::take() && {
  if (!owned_) return clone(borrowed_);
  Dense entries = std::move(*std::const_pointer_cast<Dense>(read().owner));
  owned_->occupy(0);
  owned_.reset();
  return entries;
}

void Block::prefetch() const {
  if (owned_) owned_->records.prefetch(Direction::forward);
}

const Store* Block::store() const {
  return owned_ ? owned_->store().get() : nullptr;
}

View Block::readStrip(int top, Dense& buffer) const {
  const int height = std::min(stripRows, rows - top);
  if (!owned_ || owned_->memory) return (owned_ ? *owned_->memory : borrowed_).rowRange(top, height);
  if (buffer.columns < columns) buffer = Dense(stripRows, columns);
  owned_->records.read(top / stripRows, buffer.data);
  return {buffer.data, height, columns, columns};
}

void Block::writeStrip(int top, const View& strip) const {
  if (!owned_ || owned_->memory) return copy(strip, (owned_ ? *owned_->memory : borrowed_).rowRange(top, strip.rows));
  owned_->records.rewrite(top / stripRows, clone(strip).data);
}

}  // namespace RFDDES
