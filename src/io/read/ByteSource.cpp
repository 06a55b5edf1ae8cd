#include "io/read/ByteSource.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "RFDDES_Errors.hpp"

namespace RFDDES {
namespace {

[[noreturn]] void failToOpen(const std::string& path, int error) {
  throw InputError(path + ": cannot be read: " + std::strerror(error) + ".");
}

}  // namespace

std::size_t ByteSource::readFully(char* buffer, std::size_t count) {
  std::size_t total = 0;
  while (total < count) {
    const std::size_t stored = read(buffer + total, count - total);
    if (stored == 0) break;
    total += stored;
  }
  return total;
}

std::size_t MemorySource::read(char* buffer, std::size_t capacity) {
  const std::size_t count = rest_.copy(buffer, capacity);
  rest_.remove_prefix(count);
  return count;
}

FileSource::FileSource(const std::string& path, long long offset)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) failToOpen(path, errno);
  if (offset > 0 && ::lseek(descriptor_, offset, SEEK_SET) < 0) {
    const int error = errno;
    ::close(descriptor_);
    failToOpen(path, error);
  }
}

FileSource::~FileSource() {
  ::close(descriptor_);
}

std::size_t FileSource::read(char* buffer, std::size_t capacity) {
  while (true) {
    const ssize_t count = ::read(descriptor_, buffer, capacity);
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw InputError(std::string("cannot be read: ") + std::strerror(errno) + ".");
  }
}

std::optional<long long> regularFileSize(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) failToOpen(path, errno);
  if (S_ISDIR(status.st_mode)) failToOpen(path, EISDIR);
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return status.st_size;
}

}  // namespace RFDDES
