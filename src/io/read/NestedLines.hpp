// The lines of a file with those of the files that it includes, in their place.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>

#include "io/read/LineReader.hpp"

namespace RFDDES {

/// A parser's only way to further files. Returns null if there is no such file, and may throw InputError.
using FileOpener = std::function<std::unique_ptr<ByteSource>(const std::string& path)>;

/// Refuses a pipe or a device, which could keep the reader waiting for ever.
std::unique_ptr<ByteSource> openRegularFile(const std::string& path);
inline std::unique_ptr<ByteSource> noFiles(const std::string& /*path*/) {
  return nullptr;
}

class NestedLines {
 public:
  /// CalculiX takes every path from the folder of the job.
  enum class Search { besideIncluder, alsoBesideTop };

  NestedLines(LineReader& top, FileOpener open) : top_(top), open_(std::move(open)) {}

  /// Moves to the next line, leaving the files that have ended; false at the end of the first.
  bool next();
  /// Goes on in the file that the current line names, relative to the file which has that line.
  void include(std::string path, Search search = Search::besideIncluder);

  /// The file that has the current line.
  [[nodiscard]] LineReader& file() { return included_.empty() ? top_ : included_.back(); }
  [[nodiscard]] std::size_t depth() const { return included_.size(); }

 private:
  LineReader& top_;
  FileOpener open_;
  std::deque<LineReader> included_;
  int opened_ = 0;
};

}  // namespace RFDDES
