// The exceptions that RFDDES throws. A collective call throws the same one on every rank.
#pragma once

#include <stdexcept>
#include <string>

namespace RFDDES {

/// The pencil, the interval, a parameter or a file is not acceptable. The message names the cause.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The job was refused before the solve because it cannot fit in memory, or in the integers of a library. The message
/// gives the estimate.
class TooLargeError : public InputError {
 public:
  using InputError::InputError;
};

/// Rounding leaves it open how many eigenvalues an interval holds, because many crowd at one of its ends.
class UncertainCount : public std::runtime_error {
 public:
  UncertainCount(long long leastCount, long long mostCount)
      : std::runtime_error("The interval holds between " + std::to_string(leastCount) + " and " +
                           std::to_string(mostCount) +
                           " eigenvalues. Rounding in the matrices leaves it open on which side of an end the others "
                           "are. Move that end into a gap, or solve, which goes by the computed values."),
        least(leastCount),
        most(mostCount) {}

  long long least;  ///< So many are surely inside.
  long long most;   ///< No more can be.
};

}  // namespace RFDDES
