// Uninitialised, cache-aligned storage for numerical arrays.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

namespace RFDDES {

/// Asks the kernel for huge pages, which makes the first touch of a large array several times cheaper.
void adviseHugePages(void* data, std::size_t bytes);

/// Lets the system have the pages of small arrays that were freed. Large ones are mapped apart, and cannot reuse them.
void returnFreePages();

/// Gives the whole pages of a range back to the system. What the range held is lost.
void dropPages(void* data, std::size_t bytes);

/// From this size an array is mapped by itself. It then starts as zeros, and freeing it gives its memory back at once.
constexpr std::size_t smallestMapping = std::size_t{16} << 20U;

/// Frees what allocateAligned() returned for that many bytes.
struct Release {
  std::size_t bytes = 0;
  void operator()(void* data) const;
};

/// Throws std::bad_alloc.
void* allocateAligned(std::size_t bytes);

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : data_(static_cast<T*>(allocateAligned(size * sizeof(T))), {size * sizeof(T)}) {}
  static Buffer ofZeros(std::size_t size) {
    Buffer buffer(size);
    if (size * sizeof(T) < smallestMapping) std::fill_n(buffer.data(), size, T{});
    return buffer;
  }

  [[nodiscard]] T* data() const { return data_.get(); }
  T& operator[](std::size_t index) const { return data_.get()[index]; }

 private:
  std::unique_ptr<T, Release> data_;
};

}  // namespace RFDDES
