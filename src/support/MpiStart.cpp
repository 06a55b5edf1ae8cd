#include "support/MpiStart.hpp"

#include <dlfcn.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>

#include "support/Environment.hpp"

namespace RFDDES {
namespace {

/// Gives a variable of the environment a value, or none, while it lives.
class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::optional<std::string>& value)
      : name_(name), before_(environmentVariable(name)) {
    assign(value);
  }
  ScopedVariable(const ScopedVariable&) = delete;
  ScopedVariable& operator=(const ScopedVariable&) = delete;
  ~ScopedVariable() { assign(before_); }

 private:
  void assign(const std::optional<std::string>& value) const {
    value ? ::setenv(name_, value->c_str(), 1) : ::unsetenv(name_);
  }

  const char* name_;
  std::optional<std::string> before_;
};

ScopedVariable unlessSet(const char* name, const char* value) {
  return {name, environmentVariable(name).value_or(value)};
}

bool hasSlurmPmiLibrary() {
  void* library = ::dlopen("libpmi.so.0", RTLD_LAZY);
  if (library != nullptr) ::dlclose(library);
  return library != nullptr;
}

/// Slurm's own PMI-1 library joins the tasks of a step without any variable of PMI. Where it is missing, MPI says so to
/// a process that srun itself has started, which is better than each task solving alone.
bool isOneOfSeveralSlurmTasks() {
  return environmentVariable("SLURM_STEP_NUM_TASKS").value_or("1") != "1" &&
         (environmentVariable("SLURM_TASK_PID") == std::to_string(::getpid()) || hasSlurmPmiLibrary());
}

/// From version 5 on, Open MPI cannot start without making a session directory, and version 6 leaves it behind.
#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION >= 5
constexpr bool needsSessionFolder = true;
#else
constexpr bool needsSessionFolder = false;
#endif

/// While it lives, TMPDIR is a new folder, if one can be made.
class PrivateFolder {
 public:
  PrivateFolder() {
    for (const std::string& parent : std::array<std::string, 3>{temporaryFolder(), "/tmp", "/dev/shm"}) {
      path_ = parent + "/rfddes-XXXXXX";
      if (::mkdtemp(path_.data()) == nullptr) continue;
      setting_.emplace("TMPDIR", path_);
      return;
    }
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder() {
    std::error_code ignored;
    if (setting_) std::filesystem::remove_all(path_, ignored);
  }

 private:
  std::string path_;
  std::optional<ScopedVariable> setting_;
};

void initialise() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

}  // namespace

bool isLaunched() {
  constexpr std::array signs{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_PORT", "ALPS_APP_PE"};
  return std::any_of(signs.begin(), signs.end(),
                     [](const char* name) { return environmentVariable(name).has_value(); }) ||
         isOneOfSeveralSlurmTasks();
}

void startMpi() {
  if (isLaunched()) return initialise();
  // Open MPI would start a daemon, which only MPI_Comm_spawn needs.
  const ScopedVariable noDaemon = unlessSet("OMPI_MCA_ess_singleton_isolated", "1");
  // All lone processes of a user would share one session directory, and race to create and to remove it.
  const ScopedVariable noDirectory = unlessSet("OMPI_MCA_orte_create_session_dirs", "0");
  std::optional<PrivateFolder> sessionFolder;  // A job of one rank keeps nothing there.
  if (needsSessionFolder) sessionFolder.emplace();
  // With this one, Open MPI takes itself for a task of srun.
  const ScopedVariable noStep("SLURM_STEP_ID", std::nullopt);
  initialise();
}

}  // namespace RFDDES
