// The file in which one rank keeps what does not fit in memory. It has no name, so the system removes it however the
// process ends.
#pragma once

#include <atomic>
#include <cstddef>
#include <map>
#include <mutex>
#include <string>

namespace RFDDES {

/// What the system says of a folder.
struct FolderFacts {
  double freeBytes = 0;
  double largestFile = 0;
  bool isMemory = false;
};

/// Any thread may use it. It is made when the first bytes are written.
class ScratchFile {
 public:
  /// An empty name stands for the folder for temporary files.
  explicit ScratchFile(const std::string& given);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  /// Throws InputError unless the folder takes a file. What this one has written counts as free.
  FolderFacts examineFolder();

  /// Finds a place for so many bytes, and takes it back.
  std::size_t allocate(std::size_t bytes);
  void release(std::size_t offset, std::size_t bytes);
  /// Throws InputError if the folder is full, and std::runtime_error for other faults.
  void write(std::size_t offset, const void* data, std::size_t bytes);
  void read(std::size_t offset, void* data, std::size_t bytes);
  /// Has the system start to read.
  void prefetch(std::size_t offset, std::size_t bytes) const;
  /// Throws std::runtime_error, which says that the file has this fault.
  [[noreturn]] void fail(const std::string& fault) const;

  const std::string folder;
  std::atomic<long long> bytesWritten{0};
  std::atomic<long long> bytesRead{0};

 private:
  void open();

  std::mutex mutex_;  ///< For the rest.
  int descriptor_ = -1;
  std::size_t end_ = 0;
  std::map<std::size_t, std::size_t> gaps_;  ///< Their lengths, by their offsets. No two touch, and none the end.
};

}  // namespace RFDDES
