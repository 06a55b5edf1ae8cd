// A pending file that one process writes from its start to its end.
#pragma once

#include <string>
#include <string_view>

#include "io/write/PendingFile.hpp"

namespace RFDDES {

class GrowingFile {
 public:
  /// Throws InputError.
  explicit GrowingFile(const Destination& destination) : file_(destination, MPI_COMM_SELF) {}

  void append(std::string_view bytes) {
    constexpr std::size_t chunk = 1 << 20;
    if (buffer_.append(bytes).size() > chunk) flush();
  }
  void finishWriting() {
    flush();
    file_.finishWriting();
  }
  void commit() { file_.commit(); }

 private:
  void flush() {
    file_.writeAt(written_, buffer_);
    written_ += static_cast<long long>(buffer_.size());
    buffer_.clear();
  }

  PendingFile file_;
  std::string buffer_;
  long long written_ = 0;
};

}  // namespace RFDDES
