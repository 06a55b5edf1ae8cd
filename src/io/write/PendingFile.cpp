#include "io/write/PendingFile.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <stdexcept>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"

namespace RFDDES {
namespace {

constexpr mode_t readableAndWritable = 0666;

std::string unusedNameBeside(const std::filesystem::path& path) {
  std::random_device random;
  return path.parent_path() / (".rfddes-" + std::to_string(random()) + std::to_string(random()));
}

/// The path by which any process of this user on this machine reaches an open file.
std::string pathOfDescriptor(int descriptor) {
  return "/proc/" + std::to_string(::getpid()) + "/fd/" + std::to_string(descriptor);
}

/// Tells a file from all others; empty if there is no such file.
std::string identityOf(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {};
  return std::to_string(status.st_dev) + ":" + std::to_string(status.st_ino) + ":" +
         std::to_string(status.st_ctim.tv_nsec);
}

int openNameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  const int descriptor = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, readableAndWritable);
  // Without /proc the file could never get a name.
  if (descriptor < 0 || !identityOf(pathOfDescriptor(descriptor)).empty()) return descriptor;
  ::close(descriptor);
#endif
  return -1;
}

/// Repeats `write(rest)` until nothing is left. Returns 0, or the number of the error.
template <class Write>
int writeAll(std::string_view bytes, Write write) {
  while (!bytes.empty()) {
    const ssize_t count = write(bytes);
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return 0;
}

constexpr long long hugePage = 2 << 20;

/// In a part of a file in memory that holds nothing yet. Returns whether the system could, as Linux can from 6.1 on.
bool makeHugePage(int descriptor, long long offset) {
  constexpr int collapse = 25;  // MADV_COLLAPSE, which older headers lack.
  // The file must reach that far and have a page there, and the mapping must be aligned.
  if (::pwrite(descriptor, "", 1, offset + hugePage - 1) != 1) return false;
  std::size_t room = 2 * hugePage;
  void* const addresses = ::mmap(nullptr, room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (addresses == MAP_FAILED) return false;
  void* page = addresses;
  std::align(hugePage, hugePage, page, room);
  const bool isMade = ::mmap(page, hugePage, PROT_READ, MAP_SHARED | MAP_FIXED, descriptor, offset) != MAP_FAILED &&
                      ::madvise(page, hugePage, collapse) == 0;
  ::munmap(addresses, 2 * hugePage);
  return isMade;
}

}  // namespace

PendingFile::Descriptor::~Descriptor() {
  if (number >= 0) ::close(number);
}

PendingFile::PendingFile(Destination destination, MPI_Comm comm, Staging staging)
    : destination_(std::move(destination)), comm_(comm) {
  broadcastText(comm_, destination_.name);
  runOnFirstRank(comm_, [&] { create(staging); });
  if (!onEveryRank(comm_, !name_) || !openThroughProcess()) openByName();
}

void PendingFile::create(Staging staging) {
  if (staging == Staging::namelessIfPossible) descriptor_.number = openNameless(destination_.path.parent_path());
  if (descriptor_.number >= 0) return;
  const std::string& path = name_.emplace(unusedNameBeside(destination_.path)).path();
  descriptor_.number = ::open(path.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, readableAndWritable);
  if (descriptor_.number < 0) throw InputError(cannotWrite(destination_.name, errno));
}

bool PendingFile::openThroughProcess() {
  std::string path = pathOfDescriptor(descriptor_.number);
  std::string identity = identityOf(path);
  broadcastText(comm_, path);
  broadcastText(comm_, identity);
  // On another machine the same path may lead to an unrelated file.
  if (descriptor_.number < 0 && identityOf(path) == identity) {
    descriptor_.number = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  }
  return onEveryRank(comm_, descriptor_.number >= 0);
}

void PendingFile::openByName() {
  runOnFirstRank(comm_, [&] { giveName(); });
  std::string path = name_ ? name_->path() : "";
  broadcastText(comm_, path);
  runTogether(comm_, [&] {
    // Every rank removes the file on a signal, because mpirun kills the rest outright as soon as one has died.
    if (!name_) name_.emplace(path);
    if (descriptor_.number < 0) descriptor_.number = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_.number < 0) {
      throw InputError(cannotWrite(destination_.name, errno) + " Every rank must see its folder.");
    }
  });
}

void PendingFile::giveName() {
  if (name_) return;
  const std::string source = pathOfDescriptor(descriptor_.number);
  const std::string& path = name_.emplace(unusedNameBeside(destination_.path)).path();
  if (::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    throw std::runtime_error(cannotWrite(destination_.name, errno));
  }
}

void PendingFile::writeAt(long long offset, std::string_view bytes) const {
  const int error = writeAll(bytes, [&](std::string_view rest) {
    return ::pwrite(descriptor_.number, rest.data(), rest.size(), offset + (rest.data() - bytes.data()));
  });
  if (error != 0) throw std::runtime_error(cannotWrite(destination_.name, error));
}

void PendingFile::expect(long long begin, long long end) const {
  struct statfs system {};
  if (::fstatfs(descriptor_.number, &system) == 0 && system.f_type == TMPFS_MAGIC) {
    Descriptor mappable;
    mappable.number = ::open(pathOfDescriptor(descriptor_.number).c_str(), O_RDWR | O_CLOEXEC);
    const int ranks = ranksIn(comm_);
    long long page = (begin + hugePage - 1) / hugePage + rankIn(comm_);
    while (page < end / hugePage && makeHugePage(mappable.number, page * hugePage)) page += ranks;
  }
  MPI_Barrier(comm_);
}

void PendingFile::finishWriting() const {
  runTogether(comm_, [&] {
    // Closing any descriptor flushes, and the original must stay open to keep a nameless file alive.
    const int copy = ::dup(descriptor_.number);
    if (copy < 0 || ::close(copy) != 0) throw std::runtime_error(cannotWrite(destination_.name, errno));
  });
}

void PendingFile::commit() {
  runOnFirstRank(comm_, [&] {
    struct stat old {};
    // Some file systems have no permissions to keep, so a failure here is no reason to lose the result.
    if (::stat(destination_.path.c_str(), &old) == 0) ::fchmod(descriptor_.number, old.st_mode & 0777);
    giveName();
    if (std::rename(name_.value().path().c_str(), destination_.path.c_str()) != 0) {
      throw std::runtime_error(cannotWrite(destination_.name, errno));
    }
  });
  name_.reset();
}

void writeToStream(const Destination& destination, std::string_view bytes) {
  const bool isStandard = destination.kind != Destination::Kind::stream;
  const int standard = destination.kind == Destination::Kind::standardOutput ? STDOUT_FILENO : STDERR_FILENO;
  const int descriptor = isStandard ? standard : ::open(destination.path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0) throw std::runtime_error(cannotWrite(destination.name, errno));
  std::fflush(stdout);
  int error = writeAll(bytes, [&](std::string_view rest) { return ::write(descriptor, rest.data(), rest.size()); });
  if (!isStandard && ::close(descriptor) != 0 && error == 0) error = errno;
  if (error != 0) throw std::runtime_error(cannotWrite(destination.name, error));
}

}  // namespace RFDDES
