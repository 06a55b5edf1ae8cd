// The pieces of one array in a scratch file. Each has a checksum, which stays in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "storage/ScratchFile.hpp"

namespace RFDDES {

enum class Direction { forward, backward };

/// Threads may read and rewrite different pieces at once.
class Records {
 public:
  Records() = default;
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;
  ~Records() { clear(); }

  [[nodiscard]] int size() const { return static_cast<int>(records_.size()); }
  /// All pieces go to the file of the first.
  void append(const std::shared_ptr<ScratchFile>& file, const void* data, std::size_t bytes);
  void rewrite(int piece, const void* data);
  /// Also reads ahead in that direction. Throws std::runtime_error unless it gets what was written.
  void read(int piece, void* data, Direction direction = Direction::forward) const;
  /// Has the system start on the pieces that a pass in that direction reads first.
  void prefetch(Direction direction) const;
  void clear();

 private:
  struct Record {
    std::size_t offset;
    std::size_t bytes;
    std::size_t before;  ///< The bytes of the earlier pieces.
    std::uint64_t checksum;
  };
  /// The pieces that start in so many windows from the `first`.
  void prefetchWindows(std::ptrdiff_t first, int count) const;

  std::shared_ptr<ScratchFile> file_;
  std::vector<Record> records_;
};

}  // namespace RFDDES
