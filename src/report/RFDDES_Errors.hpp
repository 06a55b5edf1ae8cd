// The exceptions that RFDDES throws. A collective call throws the same one on every rank.
#pragma once

#include <stdexcept>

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

}  // namespace RFDDES
