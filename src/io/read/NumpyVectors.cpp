#include "io/read/NumpyVectors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>
#include <string_view>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

struct Header {
  long long bytes = 0;
  int numberBytes = 0;  ///< Of a real number, or of one part of a complex one.
  int parts = 1;
  bool isSwapped = false;
  bool byColumns = false;
  long long rows = 0;
  long long columns = 1;
};

[[noreturn]] void refuse(const SeekableFile& file, const std::string& cause) {
  throw InputError(file.name + ": " + cause);
}

std::string bytesAt(const SeekableFile& file, long long offset, long long count) {
  if (count > file.bytes - offset) refuse(file, "the file is truncated.");
  std::string bytes(count, '\0');
  const std::unique_ptr<ByteSource> source = file.from(offset);
  std::size_t stored = 0;
  try {
    stored = source->readFully(bytes.data(), bytes.size());
  } catch (const InputError& error) {
    refuse(file, error.what());
  }
  if (stored < bytes.size()) refuse(file, "the file is truncated.");
  return bytes;
}

/// What follows a key of the header, which is a dictionary as Python prints it.
std::string_view valueOf(const SeekableFile& file, std::string_view dictionary, const std::string& key) {
  for (const char quote : {'\'', '"'}) {
    const std::size_t found = dictionary.find(quote + key + quote);
    if (found == std::string_view::npos) continue;
    const std::string_view rest = trimmed(dictionary.substr(found + key.size() + 2));
    if (rest.size() > 1 && rest.front() == ':') return trimmed(rest.substr(1));
  }
  refuse(file, "the header is damaged: it has no '" + key + "'.");
}

void readType(const SeekableFile& file, std::string_view value, Header& header) {
  const std::string_view type = value.substr(1, value.find(value.front(), 1) - 1);
  const std::string_view code = type.substr(std::min<std::size_t>(1, type.size()));
  if ((code != "f4" && code != "f8" && code != "c8" && code != "c16") || (type[0] != '<' && type[0] != '>')) {
    refuse(file,
           "the array has the type " + excerpt(type) + ", but must be float32, float64, complex64 or complex128.");
  }
  header.parts = code[0] == 'c' ? 2 : 1;
  header.numberBytes = code == "f4" || code == "c8" ? 4 : 8;
  header.isSwapped = (type[0] == '<') != (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
}

void readShape(const SeekableFile& file, std::string_view value, Header& header) {
  const std::size_t end = value.find(')');
  if (value.front() != '(' || end == std::string_view::npos)
    refuse(file, "the header is damaged: its shape is no tuple.");
  std::vector<long long> shape;
  for (std::string_view rest = trimmed(value.substr(1, end - 1)); !rest.empty();) {
    const std::size_t comma = std::min(rest.find(','), rest.size());
    shape.push_back(parseInteger(trimmed(rest.substr(0, comma))).value_or(-1));
    if (shape.back() < 0 || shape.back() > Limits::rows)
      refuse(file, "the header is damaged: its shape has the length " + excerpt(rest.substr(0, comma)) + ".");
    rest = trimmed(rest.substr(std::min(comma + 1, rest.size())));
  }
  if (shape.empty() || shape.size() > 2) {
    refuse(file, text("the array has ", shape.size(), " dimensions, but must be one vector, or vectors as columns."));
  }
  header.rows = shape[0];
  header.columns = shape.size() > 1 ? shape[1] : 1;
}

Header readHeader(const SeekableFile& file) {
  constexpr std::string_view sign = "\x93NUMPY";
  constexpr long long lengthAt = sign.size() + 2;
  if (bytesAt(file, 0, std::min<long long>(sign.size(), file.bytes)) != sign)
    refuse(file, "this is not a .npy file. Write it with --vectors FILE.npy, or with numpy.save.");
  const int version = static_cast<unsigned char>(bytesAt(file, sign.size(), 1)[0]);
  if (version < 1 || version > 3) refuse(file, text("the .npy format has the version ", version, ", and not 1 to 3."));
  const int lengthBytes = version == 1 ? 2 : 4;
  const std::string digits = bytesAt(file, lengthAt, lengthBytes);
  long long length = 0;
  for (int k = lengthBytes - 1; k >= 0; --k) length = 256 * length + static_cast<unsigned char>(digits[k]);
  if (length > static_cast<long long>(Limits::lineBytes)) refuse(file, "the header is damaged: it is too long.");
  const std::string dictionary = bytesAt(file, lengthAt + lengthBytes, length);

  Header header{lengthAt + lengthBytes + length};
  readType(file, valueOf(file, dictionary, "descr"), header);
  readShape(file, valueOf(file, dictionary, "shape"), header);
  const std::string_view order = valueOf(file, dictionary, "fortran_order");
  header.byColumns = order.substr(0, 4) == "True";
  if (!header.byColumns && order.substr(0, 5) != "False")
    refuse(file, "the header is damaged: its 'fortran_order' is neither True nor False.");
  return header;
}

template <class Real>
double numberAt(const char* bytes, bool isSwapped) {
  std::array<char, sizeof(Real)> own{};
  isSwapped ? std::reverse_copy(bytes, bytes + own.size(), own.begin()) : std::copy_n(bytes, own.size(), own.begin());
  Real number = 0;
  std::memcpy(&number, own.data(), own.size());
  return number;
}

/// Reads entries that follow each other in the file, a few at a time.
void readRun(const SeekableFile& file, const Header& header, long long first, long long count, RowRange own,
             VectorRows& vectors) {
  constexpr long long chunk = 1 << 18;
  const int entryBytes = header.parts * header.numberBytes;
  for (const long long end = first + count; first < end; first += chunk) {
    const long long entries = std::min(chunk, end - first);
    const std::string bytes = bytesAt(file, header.bytes + first * entryBytes, entries * entryBytes);
    const char* next = bytes.data();
    for (long long k = first; k < first + entries; ++k) {
      const long long row = header.byColumns ? k % header.rows : k / header.columns;
      const long long column = header.byColumns ? k / header.rows : k % header.columns;
      for (int part = 0; part < header.parts; ++part, next += header.numberBytes) {
        const double number = (header.numberBytes == 4 ? numberAt<float> : numberAt<double>)(next, header.isSwapped);
        if (!std::isfinite(number)) refuse(file, text("row ", row + 1, " of vector ", column + 1, " is not finite."));
        vectors.entries[(column * own.size() + row - own.begin) * header.parts + part] = number;
      }
    }
  }
}

}  // namespace

VectorRows readNumpyVectors(const SeekableFile& file, int size, RowRange own) {
  const Header header = readHeader(file);
  if (header.rows != size) {
    refuse(file, text("the vectors have the wrong size: ", header.rows, " rows, where the matrices have ", size, ".",
                      header.columns == size ? " Each vector must be a column: transpose the array." : ""));
  }
  const long long stored = (file.bytes - header.bytes) / (header.parts * header.numberBytes);
  if (stored < header.rows * header.columns) {
    refuse(file,
           text("the file is truncated: it has ", stored, " of its ", header.rows, " x ", header.columns, " entries."));
  }
  VectorRows vectors{static_cast<int>(header.columns), header.parts > 1,
                     std::vector<double>(own.size() * header.columns * header.parts)};
  if (!header.byColumns) readRun(file, header, own.begin * header.columns, own.size() * header.columns, own, vectors);
  for (long long j = 0; header.byColumns && j < header.columns; ++j)
    readRun(file, header, j * header.rows + own.begin, own.size(), own, vectors);
  return vectors;
}

VectorRows readNumpyVectors(const std::string& path, int size, RowRange own) {
  const std::optional<long long> bytes = regularFileSize(path);
  if (!bytes) throw InputError(path + ": the vectors must be in a regular file, since each rank reads its own rows.");
  return readNumpyVectors({path, *bytes, [&](long long offset) { return std::make_unique<FileSource>(path, offset); }},
                          size, own);
}

}  // namespace RFDDES
