#include "io/read/Decoding.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "RFDDES_Errors.hpp"

namespace RFDDES {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunkBytes = std::size_t{1} << 15;

/// Shows the first bytes of a source, which may be a pipe, without consuming them.
class PeekedSource : public ByteSource {
 public:
  explicit PeekedSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)), start_(512, '\0') {
    start_.resize(source_->readFully(start_.data(), start_.size()));
  }

  [[nodiscard]] std::string_view start() const { return start_; }

  std::size_t read(char* buffer, std::size_t capacity) override {
    if (delivered_ == start_.size()) return source_->read(buffer, capacity);
    const std::size_t count = start_.copy(buffer, capacity, delivered_);
    delivered_ += count;
    return count;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string start_;
  std::size_t delivered_ = 0;
};

class GzipSource : public ByteSource {
 public:
  explicit GzipSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)), input_(chunkBytes) {
    constexpr int expectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + expectGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(char* buffer, std::size_t capacity) override {
    const auto room = static_cast<uInt>(std::min(capacity, std::size_t{1} << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (stream_.avail_in == 0 && !refill()) {
        if (insideMember_) throw InputError("the gzip data end too early; the file is truncated.");
        break;
      }
      step();
    }
    return room - stream_.avail_out;
  }

 private:
  bool refill() {
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(source_->read(input_.data(), input_.size()));
    return stream_.avail_in > 0;
  }

  // Parallel compressors write several members in a row, and some tools pad the last one with zeros.
  void step() {
    if (!insideMember_ && *stream_.next_in == 0) {
      ++stream_.next_in;
      --stream_.avail_in;
      return;
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(std::string("the gzip data are damaged (") + (stream_.msg ? stream_.msg : zError(status)) +
                       ").");
    }
    insideMember_ = status == Z_OK;
    if (!insideMember_) inflateReset(&stream_);
  }

  std::unique_ptr<ByteSource> source_;
  std::vector<char> input_;
  z_stream stream_{};
  bool insideMember_ = false;
};

struct WideEncoding {
  std::size_t unitBytes;
  bool bigEndian;
};

/// Converts UTF-16 or UTF-32 to UTF-8.
class WideSource : public ByteSource {
 public:
  WideSource(std::unique_ptr<ByteSource> source, WideEncoding encoding)
      : source_(std::move(source)), encoding_(encoding), input_(chunkBytes) {}

  std::size_t read(char* buffer, std::size_t capacity) override {
    if (delivered_ == output_.size()) convertChunk();
    const std::size_t count = output_.copy(buffer, capacity, delivered_);
    delivered_ += count;
    return count;
  }

 private:
  static constexpr char32_t replacement = 0xFFFD;

  void convertChunk() {
    output_.clear();
    delivered_ = 0;
    const std::size_t count = source_->readFully(input_.data(), input_.size());
    if (count % encoding_.unitBytes != 0) {
      throw InputError("the UTF-" + std::to_string(8 * encoding_.unitBytes) +
                       " text ends in the middle of a character.");
    }
    for (std::size_t at = 0; at < count; at += encoding_.unitBytes) {
      char32_t unit = 0;
      for (std::size_t i = 0; i < encoding_.unitBytes; ++i) {
        const std::size_t byte = encoding_.bigEndian ? i : encoding_.unitBytes - 1 - i;
        unit = unit << 8 | static_cast<unsigned char>(input_[at + byte]);
      }
      convertUnit(unit);
    }
    if (count < input_.size() && std::exchange(highSurrogate_, 0) != 0) append(replacement);
  }

  // An invalid character does no harm in a comment, and anywhere else its replacement is refused with a line number.
  void convertUnit(char32_t unit) {
    const bool isHigh = unit >= 0xD800 && unit < 0xDC00;
    const bool isLow = unit >= 0xDC00 && unit < 0xE000;
    const char32_t high = std::exchange(highSurrogate_, isHigh ? unit : 0);
    if (high != 0 && isLow) return append(0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00));
    if (high != 0) append(replacement);
    if (!isHigh) append(isLow || unit > 0x10FFFF ? replacement : unit);
  }

  void append(char32_t character) {
    constexpr std::array<char32_t, 4> leadBits{0x00, 0xC0, 0xE0, 0xF0};
    const int trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    output_ += static_cast<char>(leadBits[trailing] | character >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; --i) output_ += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
  }

  std::unique_ptr<ByteSource> source_;
  WideEncoding encoding_;
  std::vector<char> input_;
  std::string output_;
  std::size_t delivered_ = 0;
  char32_t highSurrogate_ = 0;
};

bool holdsAt(std::string_view bytes, std::size_t offset, std::string_view signature) {
  return offset <= bytes.size() && bytes.substr(offset, signature.size()) == signature;
}

// Without a byte-order mark, the zero bytes of the first characters, which are ASCII, give the encoding away.
std::optional<WideEncoding> detectWideEncoding(std::string_view start) {
  if (holdsAt(start, 0, "\xFF\xFE\0\0"sv) || holdsAt(start, 1, "\0\0\0"sv)) return WideEncoding{4, false};
  if (holdsAt(start, 0, "\0\0"sv)) return WideEncoding{4, true};
  if (holdsAt(start, 0, "\xFF\xFE") || holdsAt(start, 1, "\0"sv)) return WideEncoding{2, false};
  if (holdsAt(start, 0, "\xFE\xFF") || holdsAt(start, 0, "\0"sv)) return WideEncoding{2, true};
  return std::nullopt;
}

/// A Fortran record of six words, in either byte order, that is followed by its length again.
bool isBinaryOp4(std::string_view start) {
  const auto isRecord = [&](std::string_view mark, std::size_t bytes) {
    return holdsAt(start, 0, mark) && holdsAt(start, 4 + bytes, mark);
  };
  return isRecord("\x18\0\0\0"sv, 24) || isRecord("\0\0\0\x18"sv, 24) || isRecord("\x30\0\0\0"sv, 48) ||
         isRecord("\0\0\0\x30"sv, 48);
}

void refuseOtherFormats(std::string_view start) {
  if (isBinaryOp4(start)) throw InputError(op4Advice);
  // The name of a zip archive's first member starts at byte 30.
  if (holdsAt(start, 0, "PK\x03\x04") && start.substr(0, 80).find(".npy") != std::string_view::npos) {
    throw InputError(
        "the file is a .npz archive. In Python, load it with scipy.sparse.load_npz and call rfddes.solve, or "
        "convert it with scipy.io.mmwrite.");
  }
  // A record of 100 words, the first of which says what kind of file follows.
  if (holdsAt(start, 0, "\x64\0\0\0"sv) && holdsAt(start, 8, "\x04\0\0\0"sv)) {
    throw InputError(
        "the file is a .full file of ANSYS. Convert it with HBMAT in /AUX2; or in Python, load it with "
        "ansys.mapdl.reader and call rfddes.solve.");
  }
  struct Format {
    std::size_t offset;
    std::string_view signature;
    const char* advice;
  };
  constexpr std::array<Format, 10> formats{{
      {257, "ustar", "a tar archive; unpack it first."},
      {0, "PK\x03\x04", "a zip archive; unpack it first."},
      {4, "1AY&SY", "compressed with bzip2; decompress it first, or use gzip."},
      {1, "7zXZ", "compressed with xz; decompress it first, or use gzip."},
      {0, "\x28\xB5\x2F\xFD", "compressed with zstd; decompress it first, or use gzip."},
      {0, "\x93NUMPY",
       "a NumPy array. In Python, load it with numpy.load and call rfddes.solve, or convert it with scipy.io.mmwrite."},
      {6, " 5.0 MAT-file",
       "a MATLAB file. In Python, load it with scipy.io.loadmat and call rfddes.solve, or convert it with "
       "scipy.io.mmwrite."},
      {6, " 7.3 MAT-file",
       "a MATLAB 7.3 file. Save it again with -v7, and load that in Python with scipy.io.loadmat; or write the "
       "triplets of [i, j, v] = find(A) with 17 digits."},
      {0, "\0\x12\x7B\x4E"sv, "a PETSc vector, not a matrix."},
      {0, "\0\0\0\0\0\x12\x7B\x4E"sv, "a PETSc vector, not a matrix."},
  }};
  for (const Format& format : formats) {
    if (holdsAt(start, format.offset, format.signature)) throw InputError(std::string("the file is ") + format.advice);
  }
}

}  // namespace

DecodedText decodeText(std::unique_ptr<ByteSource> raw, const std::string& name) {
  try {
    auto source = std::make_unique<PeekedSource>(std::move(raw));
    // A web server may compress a compressed file once more.
    int layers = 0;
    for (; layers < 2 && holdsAt(source->start(), 0, "\x1F\x8B"); ++layers) {
      source = std::make_unique<PeekedSource>(std::make_unique<GzipSource>(std::move(source)));
    }
    refuseOtherFormats(source->start());
    if (holdsAt(source->start(), 0, "\0\x12\x7B\x50"sv) || holdsAt(source->start(), 0, "\0\0\0\0\0\x12\x7B\x50"sv)) {
      return {name, std::move(source), false, true};
    }
    if (const auto encoding = detectWideEncoding(source->start())) {
      return {name, std::make_unique<WideSource>(std::move(source), *encoding), false};
    }
    return {name, std::move(source), layers == 0};
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace RFDDES
