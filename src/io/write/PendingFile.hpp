// A file that replaces its destination in one step once it is complete, and otherwise leaves no trace.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <string_view>

#include "io/write/Destination.hpp"
#include "io/write/TemporaryName.hpp"

namespace RFDDES {

/// All ranks may write to it. Everything but writeAt() and the destructor is collective, and fails on all ranks alike.
class PendingFile {
 public:
  /// A file without a name vanishes even if the process is killed outright. It needs a file system that can make one,
  /// and all ranks on one machine; elsewhere a hidden name in the destination's folder is used.
  enum class Staging { namelessIfPossible, named };

  /// `destination`, which is of the kind `file`, counts on rank 0 only. Throws InputError.
  PendingFile(Destination destination, MPI_Comm comm, Staging staging = Staging::namelessIfPossible);

  void writeAt(long long offset, std::string_view bytes) const;
  /// Collective. Says that this range, which holds nothing yet, is written next. A file in memory gets huge pages
  /// there.
  void expect(long long begin, long long end) const;
  /// Reports the errors that a network file system holds back.
  void finishWriting() const;
  /// Replaces the destination.
  void commit();

 private:
  struct Descriptor {
    int number = -1;
    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();
  };

  void create(Staging staging);
  bool openThroughProcess();
  void openByName();
  void giveName();

  Destination destination_;
  MPI_Comm comm_;
  std::optional<TemporaryName> name_;
  Descriptor descriptor_;
};

/// Appends to a destination that is not of the kind `file`.
void writeToStream(const Destination& destination, std::string_view bytes);

}  // namespace RFDDES
