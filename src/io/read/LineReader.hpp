// Splits text into numbered lines, and words errors with the place where they were found.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/Decoding.hpp"
#include "io/read/Limits.hpp"

namespace RFDDES {

/// Throws InputError("name, line N: cause").
[[noreturn]] void failAtLine(const std::string& name, long long line, const std::string& cause);

/// A line ends with LF, CR LF or CR. Memory is bounded by the longest line.
class LineReader {
 public:
  /// So many zeros end the buffer that holds the current line, which lets a scanner read whole words of memory.
  static constexpr std::size_t padding = 8;

  explicit LineReader(DecodedText text);

  /// The lines in the first Limits::previewBytes, of a reader that has not moved. It must not move while they are read.
  LineReader preview();
  /// Moves to the next line; false at the end.
  bool next() {
    // Most lines end with an LF that is in view, before any CR, and do not start like a byte-order mark.
    if (stays_ || begin_ >= carriageReturn_ || buffer_[begin_] == '\xEF') return findNext();
    if (lineFeed_ < begin_) lineFeed_ = find('\n', begin_);
    if (lineFeed_ >= carriageReturn_ || lineFeed_ - begin_ > Limits::lineBytes) return findNext();
    ++lineNumber_;
    line_ = {buffer_.data() + begin_, lineFeed_ - begin_};
    begin_ = lineFeed_ + 1;
    return true;
  }
  /// Moves to the next line that is not blank; false at the end.
  bool nextFilled();
  /// Makes the next move stay on the current line.
  void stay() { stays_ = true; }

  /// Without its ending or a byte-order mark. Valid until the reader moves.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] long long lineNumber() const { return lineNumber_; }
  /// The offset in the text at which the next line starts.
  [[nodiscard]] long long offset() const { return discarded_ + static_cast<long long>(begin_); }
  [[nodiscard]] const DecodedText& text() const { return text_; }

  /// Throws InputError for the current line.
  [[noreturn]] void fail(const std::string& cause) const { failAtLine(text_.name, lineNumber_, cause); }

 private:
  [[nodiscard]] std::size_t find(char character, std::size_t from) const {
    const void* found = std::memchr(buffer_.data() + from, character, end_ - from);
    return found == nullptr ? end_ : static_cast<std::size_t>(static_cast<const char*>(found) - buffer_.data());
  }
  bool findNext();
  void refill();

  DecodedText text_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  // The first LF and CR from begin_ on, or end_. Remembering both keeps the search linear if the text lacks one.
  std::size_t lineFeed_ = 0;
  std::size_t carriageReturn_ = 0;
  bool exhausted_ = false;
  bool stays_ = false;
  long long discarded_ = 0;
  long long lineNumber_ = 0;
  std::string_view line_;
};

}  // namespace RFDDES
