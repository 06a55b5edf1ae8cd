// From exceptions to the statuses of the C interface.
#pragma once

#include <cstring>
#include <functional>
#include <new>
#include <string>

#include "RFDDES_Errors.hpp"
#include "c/rfddes.h"

namespace RFDDES {

/// The caller's progress function has asked to stop. Other ranks learn of it by its standard class.
using Stopped = std::bad_function_call;

inline int failed(std::string& message, int status, const char* cause) noexcept {
  try {
    message = cause;
  } catch (const std::bad_alloc&) {
    message.clear();
  }
  return status;
}

template <class Work>
int statusOf(std::string& message, const Work& work) noexcept {
  message.clear();
  try {
    work();
    return RFDDES_SUCCESS;
  } catch (const Stopped&) {
    return failed(message, RFDDES_STOPPED, "The progress function has stopped the solve.");
  } catch (const UncertainCount& error) {
    return failed(message, RFDDES_UNCONVERGED, error.what());
  } catch (const TooLargeError& error) {
    return failed(message, RFDDES_NO_MEMORY, error.what());
  } catch (const InputError& error) {
    return failed(message, RFDDES_BAD_INPUT, error.what());
  } catch (const std::bad_alloc& error) {
    const bool isBare = std::strcmp(error.what(), std::bad_alloc().what()) == 0;
    return failed(message, RFDDES_NO_MEMORY, isBare ? "Out of memory." : error.what());
  } catch (const std::exception& error) {
    return failed(message, RFDDES_FAILURE, error.what());
  } catch (...) {
    return failed(message, RFDDES_FAILURE, "An exception of unknown type was thrown.");
  }
}

}  // namespace RFDDES
