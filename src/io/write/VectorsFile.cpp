#include "io/write/VectorsFile.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/Words.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// A multiple of 64, as NumPy asks.
constexpr std::size_t headerBytes = 128;
/// The length of "-1.2345678901234567e-308\n".
constexpr std::size_t lineBytes = 25;

std::string numpyHeader(int rows, long long columns, bool complex) {
  constexpr char byteOrder = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>';
  constexpr char restLength = headerBytes - 10;
  std::string header{'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, restLength, 0};
  header += std::string("{'descr': '") + byteOrder + (complex ? "c16" : "f8") + "', 'fortran_order': True, 'shape': (" +
            std::to_string(rows) + ", " + std::to_string(columns) + "), }";
  header.resize(headerBytes - 1, ' ');
  return header + '\n';
}

std::string matrixMarketHeader(int rows, long long columns, bool complex, bool converged) {
  const std::string sizes = "\n" + std::to_string(rows) + " " + std::to_string(columns) + "\n";
  std::string header = std::string("%%MatrixMarket matrix array ") + (complex ? "complex" : "real") +
                       " general\n% Eigenvectors by RFDDES: ";
  header += converged ? "converged" : "NOT CONVERGED";
  header.resize(headerBytes - sizes.size(), ' ');
  return header + sizes;
}

std::string asLines(const double* values, std::size_t count, std::size_t eachLine) {
  std::string text(count * lineBytes, ' ');
  for (std::size_t i = 0; i < count; ++i) {
    std::array<char, lineBytes> line{};
    char* end = std::to_chars(line.data(), &line.back(), values[i], std::chars_format::scientific, 16).ptr;
    *end++ = (i + 1) % eachLine == 0 ? '\n' : ' ';
    std::copy_backward(line.data(), end, text.data() + (i + 1) * lineBytes);
  }
  return text;
}

}  // namespace

VectorsFormat vectorsFormatOf(const std::string& name) {
  const std::string ending = lowerCase(name.substr(std::min(name.rfind('.'), name.size())));
  if (ending == ".npy") return VectorsFormat::numpy;
  if (ending == ".mtx") return VectorsFormat::matrixMarket;
  throw InputError(name + ": the name of the vectors file must end in .npy or .mtx.");
}

VectorsFile::VectorsFile(const Destination& destination, VectorsFormat format, int size, MPI_Comm comm, bool complex)
    : file_(destination, comm),
      format_(format),
      size_(size),
      parts_(complex ? 2 : 1),
      comm_(comm),
      rows_(Share{rankIn(comm), ranksIn(comm)}.rows(size)) {}

void VectorsFile::append(const std::vector<const double*>& columns) {
  const int count = static_cast<int>(columns.size()) / parts_;
  const auto startOf = [&](long long column) {
    const std::size_t numberBytes = format_ == VectorsFormat::numpy ? sizeof(double) : lineBytes;
    return static_cast<long long>(headerBytes + column * size_ * parts_ * numberBytes);
  };
  file_.expect(startOf(columns_), startOf(columns_ + count));
  runTogether(comm_, [&] {
    const auto write = [&](int j) { writeColumn(columns_ + j, &columns[static_cast<std::size_t>(parts_) * j]); };
    parallelFor("RFDDES::Output::vectors", count, write);
    columns_ += count;
  });
}

void VectorsFile::writeColumn(long long column, const double* const* parts) const {
  const std::size_t count = static_cast<std::size_t>(rows_.size()) * parts_;
  const std::size_t first = static_cast<std::size_t>(column * size_ + rows_.begin) * parts_;
  std::vector<double> interleaved(parts_ > 1 ? count : 0);
  for (std::size_t i = 0; i < interleaved.size(); ++i) interleaved[i] = parts[i % 2][i / 2];
  const double* values = parts_ > 1 ? interleaved.data() : parts[0];
  if (format_ == VectorsFormat::numpy) {
    const std::string_view bytes(reinterpret_cast<const char*>(values), count * sizeof(double));
    file_.writeAt(headerBytes + first * sizeof(double), bytes);
    return;
  }
  constexpr std::size_t chunk = 1 << 14;
  for (std::size_t done = 0; done < count; done += chunk) {
    file_.writeAt(headerBytes + (first + done) * lineBytes,
                  asLines(values + done, std::min(chunk, count - done), parts_));
  }
}

void VectorsFile::finishWriting(bool converged) {
  runOnFirstRank(comm_, [&] {
    const bool isNumpy = format_ == VectorsFormat::numpy;
    file_.writeAt(0, isNumpy ? numpyHeader(size_, columns_, parts_ > 1)
                             : matrixMarketHeader(size_, columns_, parts_ > 1, converged));
  });
  file_.finishWriting();
}

}  // namespace RFDDES
