#include "kernels/Block.hpp"

#include <algorithm>
#include <utility>

#include "storage/Records.hpp"

namespace RFDDES {
namespace {

template <class T>
std::size_t bytesOf(int rows, int columns) {
  return sizeof(T) * rows * columns;
}

}  // namespace

template <class T>
class BlockOf<T>::Owned : public Tenant {
 public:
  Owned(DenseOf<T> entries, std::shared_ptr<Store> store, Kind kind)
      : Tenant(std::move(store), static_cast<double>(bytesOf<T>(entries.rows, entries.columns)), kind),
        memory(std::make_shared<DenseOf<T>>(std::move(entries))) {}

  std::shared_ptr<DenseOf<T>> memory;  ///< Null while it is on disk. Each pin shares it.
  Records records;

 private:
  double leave(double /*wanted*/) override {
    if (memory.use_count() != 1) return 0;
    records.clear();
    const ViewOf<T> entries = *memory;
    for (int top = 0; top < entries.rows; top += stripRows) {
      records.append(store()->file(), entries.row(top),
                     bytesOf<T>(std::min(stripRows, entries.rows - top), entries.columns));
    }
    const std::size_t bytes = bytesOf<T>(entries.rows, entries.columns);
    dropPages(entries.data, bytes);  // The heap would keep a small block.
    memory.reset();
    return static_cast<double>(bytes);
  }
};

template <class T>
BlockOf<T>::BlockOf(DenseOf<T> entries, std::shared_ptr<Store> store, Tenant::Kind kind)
    : rows(entries.rows),
      columns(entries.columns),
      owned_(std::make_shared<Owned>(std::move(entries), std::move(store), kind)) {}

template <class T>
PinnedOf<T> BlockOf<T>::read() const {
  if (!owned_) return {borrowed_, nullptr};
  if (owned_->memory) return {*owned_->memory, owned_->memory};
  const auto entries = std::make_shared<DenseOf<T>>(rows, columns);
  for (int strip = 0; strip < owned_->records.size(); ++strip)
    owned_->records.read(strip, entries->row(strip * stripRows));
  return {*entries, entries};
}

template <class T>
PinnedOf<T> BlockOf<T>::write() const {
  if (owned_ && !owned_->memory) {
    owned_->occupy(static_cast<double>(bytesOf<T>(rows, columns)));
    owned_->memory = std::const_pointer_cast<DenseOf<T>>(read().owner);
    owned_->records.clear();
  }
  return read();
}

template <class T>
DenseOf<T> BlockOf<T>::take() && {
  if (!owned_) return clone(borrowed_);
  DenseOf<T> entries = std::move(*std::const_pointer_cast<DenseOf<T>>(read().owner));
  owned_->occupy(0);
  owned_.reset();
  return entries;
}

template <class T>
void BlockOf<T>::prefetch() const {
  if (owned_) owned_->records.prefetch(Direction::forward);
}

template <class T>
const Store* BlockOf<T>::store() const {
  return owned_ ? owned_->store().get() : nullptr;
}

template <class T>
ViewOf<T> BlockOf<T>::readStrip(int top, DenseOf<T>& buffer) const {
  const int height = std::min(stripRows, rows - top);
  if (!owned_ || owned_->memory) return (owned_ ? *owned_->memory : borrowed_).rowRange(top, height);
  if (buffer.columns < columns) buffer = DenseOf<T>(stripRows, columns);
  owned_->records.read(top / stripRows, buffer.data);
  return {buffer.data, height, columns, columns};
}

template <class T>
void BlockOf<T>::writeStrip(int top, const ViewOf<T>& strip) const {
  if (!owned_ || owned_->memory) return copy(strip, (owned_ ? *owned_->memory : borrowed_).rowRange(top, strip.rows));
  owned_->records.rewrite(top / stripRows, clone(strip).data);
}

template class BlockOf<float>;
template class BlockOf<double>;

}  // namespace RFDDES
