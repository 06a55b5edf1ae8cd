#include "io/read/LineReader.hpp"

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"

namespace RFDDES {

void failAtLine(const std::string& name, long long line, const std::string& cause) {
  throw InputError(name + ", line " + std::to_string(line) + ": " + cause);
}

LineReader::LineReader(DecodedText text) : text_(std::move(text)), buffer_((std::size_t{1} << 16) + padding) {}

LineReader LineReader::preview() {
  while (end_ < Limits::previewBytes && !exhausted_) refill();
  std::string_view start(buffer_.data(), end_);
  if (const std::size_t last = start.find_last_of("\r\n"); !exhausted_ && last != std::string_view::npos) {
    start = start.substr(0, last);
  }
  return LineReader({text_.name, std::make_unique<MemorySource>(start)});
}

bool LineReader::findNext() {
  if (std::exchange(stays_, false)) return true;
  if (lineFeed_ < begin_) lineFeed_ = find('\n', begin_);
  if (carriageReturn_ < begin_) carriageReturn_ = find('\r', begin_);
  std::size_t stop = std::min(lineFeed_, carriageReturn_);
  // The byte after the ending must be in view too, since it may be the LF of a CR LF.
  while (stop + 1 >= end_ && !exhausted_ && stop - begin_ <= Limits::lineBytes) {
    refill();
    stop = std::min(lineFeed_, carriageReturn_);
  }
  if (begin_ == end_) return false;

  ++lineNumber_;
  line_ = {buffer_.data() + begin_, stop - begin_};
  if (line_.size() > Limits::lineBytes) {
    fail("the line is longer than the limit of " + std::to_string(Limits::lineBytes) + " bytes.");
  }
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  while (line_.substr(0, byteOrderMark.size()) == byteOrderMark) line_.remove_prefix(byteOrderMark.size());
  begin_ = std::min(end_, lineFeed_ == stop + 1 ? stop + 2 : stop + 1);
  return true;
}

bool LineReader::nextFilled() {
  while (next()) {
    if (!trimmed(line_).empty()) return true;
  }
  return false;
}

void LineReader::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  discarded_ += static_cast<long long>(begin_);
  end_ -= std::exchange(begin_, 0);
  std::size_t room = buffer_.size() - padding;
  if (2 * end_ > room) buffer_.resize((room *= 2) + padding);
  try {
    end_ += text_.bytes->readFully(buffer_.data() + end_, room - end_);
  } catch (const InputError& error) {
    throw InputError(text_.name + ": " + error.what());
  }
  exhausted_ = end_ < room;
  lineFeed_ = find('\n', 0);
  carriageReturn_ = find('\r', 0);
}

}  // namespace RFDDES
