// Runs independent work of one rank on the threads of Kokkos' host execution space.
//
// How work is cut never depends on the number of threads, so neither does any result.
#pragma once

#include <algorithm>
#include <functional>

namespace RFDDES {

int threadCount();

/// Calls body(0), ..., body(count - 1) in any order. The body must not communicate, and any loop that it starts runs
/// on its own thread. An exception from it is thrown here once all calls have ended.
void parallelFor(const char* label, int count, const std::function<void(int)>& body);

/// Whether the caller is the body of a parallelFor().
bool inParallelFor();

/// The work of multiplying one row by an m x n matrix, as a number of entries moved in the same time.
constexpr double productWork(int m, int n) {
  return m + n + static_cast<double>(m) * n / 12;
}

/// Rows cut into strips that are each worth handing to a thread. Inside a parallelFor() there is one strip.
class Strips {
 public:
  /// `workPerRow` counts entries moved. The height of a strip is a multiple of `unit`.
  Strips(int rows, double workPerRow, int unit = 64);

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int first(int strip) const { return strip * height_; }
  [[nodiscard]] int height(int strip) const { return std::min(height_, rows_ - first(strip)); }

  /// Calls body(first, height) for each strip.
  template <class Body>
  void forEach(const Body& body) const {
    if (count_ == 1) return body(0, rows_);
    parallelFor("RFDDES::Dense::strips", count_, [&](int strip) { body(first(strip), height(strip)); });
  }

 private:
  int rows_;
  int height_;
  int count_ = 1;
};

}  // namespace RFDDES
