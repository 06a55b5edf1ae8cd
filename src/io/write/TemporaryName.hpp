// The name of a file that must not be left behind.
#pragma once

#include <atomic>
#include <string>

namespace RFDDES {

/// Removes the file of that name, if there is one, on destruction and when a signal ends the process.
class TemporaryName {
 public:
  explicit TemporaryName(std::string path);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::atomic<const char*>* slot_ = nullptr;
};

}  // namespace RFDDES
