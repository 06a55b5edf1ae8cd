#include "cli/Terminal.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <string_view>
#include <utility>

namespace RFDDES {
namespace {

constexpr const char* eraseRest = "\x1b[K";

bool startsWithAny(const std::string& text, std::initializer_list<const char*> starts) {
  return std::any_of(starts.begin(), starts.end(), [&](const char* start) { return text.rfind(start, 0) == 0; });
}

/// What /proc says of a process. All of it is empty if that cannot be read.
struct Process {
  explicit Process(const std::string& id) : folder("/proc/" + id) {
    std::error_code unreadable;
    standardError = std::filesystem::read_symlink(folder + "/fd/2", unreadable).string();
    std::ifstream status(folder + "/status");
    for (std::string word; parent.empty() && status >> word;) {
      if (word == "Name:") status >> name;
      if (word == "PPid:") status >> parent;
    }
  }

  std::string folder;
  std::string name;
  std::string parent;
  std::string standardError;
};

/// Opens the terminal to which a launcher on this machine forwards our standard error, or returns -1.
int openLaunchersTerminal() {
  Process process("self");
  const std::string own = process.standardError;
  if (!startsWithAny(own, {"pipe:", "socket:"})) return -1;
  // Wrappers, such as a shell or `time`, share the pipe. MPICH has a process between the launcher and the ranks.
  const auto passesOn = [&] {
    return process.standardError == own || startsWithAny(process.name, {"hydra_pmi_proxy"});
  };
  while (passesOn() && !process.parent.empty()) process = Process(process.parent);
  if (!startsWithAny(process.name, {"mpirun", "mpiexec", "orterun", "prterun"})) return -1;
  if (!startsWithAny(process.standardError, {"/dev/pts/", "/dev/tty"})) return -1;
  return ::open((process.folder + "/fd/2").c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
}

}  // namespace

std::unique_ptr<Terminal> Terminal::behindStandardError() {
  if (const char* kind = std::getenv("TERM"); kind != nullptr && std::string_view(kind) == "dumb") return nullptr;
  const int descriptor =
      ::isatty(STDERR_FILENO) != 0 ? ::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO) : openLaunchersTerminal();
  return descriptor < 0 ? nullptr : std::make_unique<Terminal>(descriptor);
}

Terminal::~Terminal() {
  clear();
  ::close(descriptor_);
}

void Terminal::redraw(std::string line) {
  constexpr std::size_t usualColumns = 80;
  winsize size{};
  ::ioctl(descriptor_, TIOCGWINSZ, &size);
  // A line that wraps cannot be redrawn. No character of UTF-8 has more columns than bytes.
  std::size_t end = std::min(line.size(), (size.ws_col > 0 ? size.ws_col : usualColumns) - 1);
  const auto isInsideCharacter = [&] { return (static_cast<unsigned char>(line[end]) & 0xC0U) == 0x80U; };
  while (end > 0 && isInsideCharacter()) --end;
  line.resize(end);
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == '\n' || c == '\t'; }, ' ');
  write('\r' + line + eraseRest);
  isDrawn_ = true;
}

void Terminal::print(const std::string& line) {
  clear();
  write(line + '\n');
}

void Terminal::clear() {
  if (std::exchange(isDrawn_, false)) write(std::string("\r") + eraseRest);
}

void Terminal::write(const std::string& bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::write(descriptor_, bytes.data() + done, bytes.size() - done);
    if (count < 0 && errno != EINTR) return;  // A terminal that has gone must not stop the solve.
    done += std::max<ssize_t>(count, 0);
  }
}

}  // namespace RFDDES
