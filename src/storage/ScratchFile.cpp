#include "storage/ScratchFile.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <iomanip>
#include <system_error>

#include "RFDDES_Errors.hpp"
#include "support/Environment.hpp"
#include "support/Machine.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr const char* remedy = R"( Name another with --scratch or "Scratch Folder", or allow more memory.)";

std::string lastError() {
  return std::generic_category().message(errno);
}

/// Writing beyond it would raise SIGXFSZ.
double largestFile() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? static_cast<double>(limit.rlim_cur) : infinity;
}

int openWithoutName(const std::string& folder) {
  const int descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor >= 0 || (errno != EOPNOTSUPP && errno != EISDIR)) return descriptor;
  // Some file systems make no such files. There it has a name for an instant.
  std::string name = folder + "/rfddes-XXXXXX";
  const int named = ::mkostemp(name.data(), O_CLOEXEC);
  if (named >= 0) ::unlink(name.c_str());
  return named;
}

}  // namespace

ScratchFile::ScratchFile(const std::string& given) : folder(given.empty() ? temporaryFolder() : given) {}

ScratchFile::~ScratchFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void ScratchFile::open() {
  if (descriptor_ < 0) descriptor_ = openWithoutName(folder);
  if (descriptor_ >= 0) return;
  const std::string cause = lastError();
  throw InputError(text("The scratch folder ", folder, " takes no file: ", cause, ".", remedy));
}

FolderFacts ScratchFile::examineFolder() {
  const std::lock_guard lock(mutex_);
  open();
  struct statfs facts {};
  // Some file systems do not tell their size.
  if (::fstatfs(descriptor_, &facts) != 0) facts = {};
  const double free =
      facts.f_blocks > 0 ? static_cast<double>(facts.f_bavail) * static_cast<double>(facts.f_bsize) : infinity;
  return {free + static_cast<double>(end_), largestFile(),
          facts.f_type == TMPFS_MAGIC || facts.f_type == static_cast<decltype(facts.f_type)>(RAMFS_MAGIC)};
}

std::size_t ScratchFile::allocate(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  open();
  const auto gap = std::find_if(gaps_.begin(), gaps_.end(), [&](const auto& entry) { return entry.second >= bytes; });
  if (gap == gaps_.end()) return (end_ += bytes) - bytes;
  const auto [offset, size] = *gap;
  gaps_.erase(gap);
  if (size > bytes) gaps_[offset + bytes] = size - bytes;
  return offset;
}

void ScratchFile::release(std::size_t offset, std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  if (const auto next = gaps_.find(offset + bytes); next != gaps_.end()) bytes += gaps_.extract(next).mapped();
  if (auto before = gaps_.lower_bound(offset); before != gaps_.begin()) {
    if (--before; before->first + before->second == offset) {
      offset = before->first;
      bytes += gaps_.extract(before).mapped();
    }
  }
  if (offset + bytes < end_) return void(gaps_[offset] = bytes);
  end_ = offset;
  // This also spares the system writing out what nobody will read. If it fails, the space is only used again.
  [[maybe_unused]] const int status = ::ftruncate(descriptor_, static_cast<off_t>(end_));
}

void ScratchFile::write(std::size_t offset, const void* data, std::size_t bytes) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(text(std::setprecision(3), "The scratch folder ", folder, " is full, after a rank has put ",
                          static_cast<double>(offset) / gibibyte, " GiB there: ", cause, ".", remedy));
  };
  if (static_cast<double>(offset + bytes) > largestFile()) refuse("ulimit -f allows no larger file");
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count =
        ::pwrite(descriptor_, static_cast<const char*>(data) + done, bytes - done, static_cast<off_t>(offset + done));
    if (count < 0 && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) refuse(lastError());
    if (count < 0 && errno != EINTR) fail("could not be written: " + lastError());
    done += std::max<ssize_t>(count, 0);
  }
  bytesWritten += static_cast<long long>(bytes);
}

void ScratchFile::read(std::size_t offset, void* data, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count =
        ::pread(descriptor_, static_cast<char*>(data) + done, bytes - done, static_cast<off_t>(offset + done));
    if (count == 0) fail("came back shorter than it was written");
    if (count < 0 && errno != EINTR) fail("could not be read: " + lastError());
    done += std::max<ssize_t>(count, 0);
  }
  bytesRead += static_cast<long long>(bytes);
}

void ScratchFile::prefetch(std::size_t offset, std::size_t bytes) const {
  constexpr std::size_t most = 1 << 20;  // Linux cuts a longer request down to about this.
  for (std::size_t done = 0; done < bytes; done += most) {
    ::posix_fadvise(descriptor_, static_cast<off_t>(offset + done), static_cast<off_t>(std::min(most, bytes - done)),
                    POSIX_FADV_WILLNEED);
  }
}

void ScratchFile::fail(const std::string& fault) const {
  throw std::runtime_error(text("A scratch file in ", folder, " ", fault, ". Check that disk.", remedy));
}

}  // namespace RFDDES
