#include "storage/Records.hpp"

#include <algorithm>
#include <cstring>

#include "support/Simd.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

/// The system is asked for this much at a time, and is kept so many of them ahead: some hundredths of a second.
constexpr std::ptrdiff_t windowBytes = 8 << 20;
constexpr int windowsAhead = 3;

std::ptrdiff_t windowOf(std::size_t position) {
  return static_cast<std::ptrdiff_t>(position) / windowBytes;
}

/// The hash NH of UMAC (Black and others, CRYPTO 1999), keyed by the position. It runs at the speed of the cache. The
/// word itself is added too, since a product hides one factor where the other is zero.
RFDDES_VECTORISED std::uint64_t checksumOf(const char* data, std::size_t bytes) {
  constexpr std::uint64_t step = 0x9E3779B97F4A7C15;
  std::uint64_t sum = 0;
  std::uint64_t key = 0;
  for (std::size_t i = 0; i < bytes / sizeof sum; ++i) {
    std::uint64_t word = 0;
    std::memcpy(&word, data + i * sizeof word, sizeof word);
    const std::uint64_t keyed = word ^ (key += step);
    sum += (keyed & 0xFFFFFFFFU) * (keyed >> 32U) + word;
  }
  std::uint64_t rest = 0;
  std::memcpy(&rest, data + bytes / sizeof sum * sizeof sum, bytes % sizeof sum);
  return sum + rest * step;
}

}  // namespace

void Records::append(const std::shared_ptr<ScratchFile>& file, const void* data, std::size_t bytes) {
  if (records_.empty()) file_ = file;
  const std::size_t before = records_.empty() ? 0 : records_.back().before + records_.back().bytes;
  const Record record{file_->allocate(bytes), bytes, before, checksumOf(static_cast<const char*>(data), bytes)};
  file_->write(record.offset, data, bytes);
  records_.push_back(record);
}

void Records::rewrite(int piece, const void* data) {
  Record& record = records_[piece];
  record.checksum = checksumOf(static_cast<const char*>(data), record.bytes);
  file_->write(record.offset, data, record.bytes);
}

void Records::read(int piece, void* data, Direction direction) const {
  const Record& record = records_[piece];
  const int step = direction == Direction::forward ? 1 : -1;
  if (const int previous = piece - step; previous < 0 || previous == size()) {
    prefetch(direction);
  } else if (const std::ptrdiff_t from = windowOf(records_[previous].before), to = windowOf(record.before);
             from != to) {
    prefetchWindows(step > 0 ? from + 1 + windowsAhead : to - windowsAhead, static_cast<int>(step * (to - from)));
  }
  file_->read(record.offset, data, record.bytes);
  bytesReadCounter() += static_cast<long long>(record.bytes);
  if (checksumOf(static_cast<const char*>(data), record.bytes) != record.checksum) file_->fail("came back changed");
}

void Records::prefetch(Direction direction) const {
  if (records_.empty()) return;
  prefetchWindows(direction == Direction::forward ? 0 : windowOf(records_.back().before) - windowsAhead,
                  1 + windowsAhead);
}

void Records::prefetchWindows(std::ptrdiff_t first, int count) const {
  auto record = std::partition_point(records_.begin(), records_.end(),
                                     [&](const Record& r) { return windowOf(r.before) < first; });
  while (record != records_.end() && windowOf(record->before) < first + count) {
    const std::size_t start = record->offset;
    std::size_t end = start;
    for (; record != records_.end() && record->offset == end && windowOf(record->before) < first + count; ++record)
      end += record->bytes;
    file_->prefetch(start, end - start);
  }
}

void Records::clear() {
  for (const Record& record : records_) file_->release(record.offset, record.bytes);
  records_.clear();
}

}  // namespace RFDDES
