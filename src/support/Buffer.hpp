// Uninitialised, cache-aligned storage for numerical arrays.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace RFDDES {

/// Asks the kernel for huge pages, which makes the first touch of a large array several times cheaper.
void adviseHugePages(void* data, std::size_t bytes);

/// Aligned for vector loads; release with std::free. Throws std::bad_alloc.
void* allocateAligned(std::size_t bytes);

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : data_(static_cast<T*>(allocateAligned(size * sizeof(T)))) {}

  [[nodiscard]] T* data() const { return data_.get(); }
  T& operator[](std::size_t index) const { return data_.get()[index]; }

 private:
  struct Release {
    void operator()(T* data) const { std::free(data); }
  };
  std::unique_ptr<T, Release> data_;
};

}  // namespace RFDDES
