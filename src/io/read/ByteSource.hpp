// Streams of bytes from files and from memory.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace RFDDES {

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Returns how many bytes it stored, 0 only at the end. Throws InputError with a cause that names no file.
  virtual std::size_t read(char* buffer, std::size_t capacity) = 0;

  /// As read(), but stores fewer than `count` bytes only at the end.
  std::size_t readFully(char* buffer, std::size_t count);
};

/// The bytes must outlive the source.
class MemorySource : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : rest_(bytes) {}
  std::size_t read(char* buffer, std::size_t capacity) override;

 private:
  std::string_view rest_;
};

class FileSource : public ByteSource {
 public:
  /// Throws InputError, with the path, if the file cannot be opened.
  explicit FileSource(const std::string& path, long long offset = 0);
  ~FileSource() override;
  std::size_t read(char* buffer, std::size_t capacity) override;

 private:
  int descriptor_;
};

/// The size of a regular file; nothing for a pipe or a device. Throws InputError for a directory or a missing file.
std::optional<long long> regularFileSize(const std::string& path);

}  // namespace RFDDES
