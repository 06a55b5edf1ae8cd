#include "io/write/Destination.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "RFDDES_Errors.hpp"

namespace RFDDES {
namespace {

namespace fs = std::filesystem;

bool isOpenAs(const struct stat& status, int descriptor) {
  struct stat open {};
  return ::fstat(descriptor, &open) == 0 && open.st_dev == status.st_dev && open.st_ino == status.st_ino;
}

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
Destination followLinks(const std::string& name) try {
  constexpr int mostLinks = 40;
  fs::path path = fs::absolute(name);
  for (int links = 0; links < mostLinks; ++links) {
    path = fs::canonical(path.parent_path()) / path.filename();
    if (path.native().rfind("/proc/", 0) == 0) return {name, name, Destination::Kind::stream};
    if (!fs::is_symlink(path)) return {name, path, Destination::Kind::file};
    path = path.parent_path() / fs::read_symlink(path);
  }
  throw InputError(cannotWrite(name, ELOOP));
} catch (const fs::filesystem_error& error) {
  throw InputError(cannotWrite(name, error.code().value()));
}

bool overwrites(const Destination& output, const fs::path& other) {
  std::error_code absent;
  if (output.kind == Destination::Kind::file && output.path == other) return true;
  return fs::is_regular_file(output.path, absent) && fs::equivalent(output.path, other, absent);
}

}  // namespace

std::string cannotWrite(const std::string& name, int error) {
  return name + ": cannot be written: " + std::strerror(error) + ".";
}

Destination resolveDestination(const std::string& name) {
  struct stat status {};
  if (::stat(name.c_str(), &status) != 0) {
    if (errno != ENOENT) throw InputError(cannotWrite(name, errno));
    Destination destination = followLinks(name);
    if (destination.kind != Destination::Kind::file) throw InputError(cannotWrite(name, ENOENT));
    return destination;
  }
  if (S_ISDIR(status.st_mode)) throw InputError(cannotWrite(name, EISDIR));
  if (isOpenAs(status, STDOUT_FILENO)) return {name, name, Destination::Kind::standardOutput};
  if (isOpenAs(status, STDERR_FILENO)) return {name, name, Destination::Kind::standardError};
  if (::access(name.c_str(), W_OK) != 0) throw InputError(cannotWrite(name, errno));
  return S_ISREG(status.st_mode) ? followLinks(name) : Destination{name, name, Destination::Kind::stream};
}

void refuseClashes(const std::vector<Destination>& outputs, const std::vector<std::string>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    for (const std::string& input : inputs) {
      if (overwrites(*output, input)) {
        throw InputError("The output " + output->name + " and the input " + input + " are the same file.");
      }
    }
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (overwrites(*output, earlier->path)) {
        throw InputError("The outputs " + earlier->name + " and " + output->name + " are the same file.");
      }
    }
  }
}

}  // namespace RFDDES
