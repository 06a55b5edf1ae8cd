// Where an output path leads, and whether writing there can work and does no harm.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace RFDDES {

struct Destination {
  enum class Kind {
    file,            ///< A regular file, present or not, which is replaced as a whole.
    standardOutput,  ///< By whatever name: /dev/stdout, or the file to which it is redirected.
    standardError,
    stream  ///< A pipe, a device or an inherited descriptor, which can only be appended to.
  };

  std::string name;            ///< As the user gave it.
  std::filesystem::path path;  ///< For a file, with all symbolic links followed, so that the links survive.
  Kind kind = Kind::file;
};

/// Changes nothing. Throws InputError for a directory, a missing folder, or a file that is protected from writing.
Destination resolveDestination(const std::string& name);

/// Throws InputError if writing one output would overwrite an input or another output.
void refuseClashes(const std::vector<Destination>& outputs, const std::vector<std::string>& inputs);

/// The message for a failed system call on an output.
std::string cannotWrite(const std::string& name, int error);

}  // namespace RFDDES
