#include "Fixtures.hpp"

#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <memory>
#include <stdexcept>

#include "RFDDES_Errors.hpp"
#include "io/Collective.hpp"
#include "io/read/MatrixText.hpp"

namespace RFDDES::Testing {

DenseRows dense(const LocalRows& rows) {
  DenseRows result(rows.range.size(), std::vector<double>(rows.size));
  for (std::size_t row = 0; row < result.size(); ++row) {
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) result[row][rows.columns[k]] = rows.values[k];
  }
  return result;
}

DenseRows parse(const std::string& bytes) {
  const StoredMatrix matrix = readMatrixText(decodeText(std::make_unique<MemorySource>(bytes), "input")).stored.value();
  return dense(compressRows(matrix, "input"));
}

std::string gzip(const std::string& bytes) {
  constexpr int withGzipHeader = MAX_WBITS + 16;
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, withGzipHeader, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY);
  std::string result(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(result.data());
  stream.avail_out = result.size();
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  result.resize(stream.total_out);
  deflateEnd(&stream);
  return result;
}

std::string widen(const std::string& text, int unitBytes, bool bigEndian, bool withMark) {
  std::string result;
  const auto append = [&](unsigned unit) {
    for (int i = 0; i < unitBytes; ++i) result += static_cast<char>(unit >> 8 * (bigEndian ? unitBytes - 1 - i : i));
  };
  if (withMark) append(0xFEFF);
  for (const char c : text) append(static_cast<unsigned char>(c));
  return result;
}

std::string replaceAll(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

testing::AssertionResult refuses(const std::function<void()>& work, const std::string& words) {
  try {
    work();
  } catch (const InputError& error) {
    if (std::string(error.what()).find(words) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "the input was accepted";
}

testing::AssertionResult refusesText(const std::string& bytes, const std::string& words) {
  return refuses([&] { parse(bytes); }, words);
}

Folder::Folder() : path_(std::filesystem::temp_directory_path() / "rfddes-test-XXXXXX") {
  runOnFirstRank(MPI_COMM_WORLD, [&] {
    if (::mkdtemp(path_.data()) == nullptr) throw std::runtime_error("Cannot create " + path_);
  });
  broadcastText(MPI_COMM_WORLD, path_);
}

Folder::~Folder() {
  MPI_Barrier(MPI_COMM_WORLD);
  if (rankIn(MPI_COMM_WORLD) == 0) std::filesystem::remove_all(path_);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
  MPI_Barrier(MPI_COMM_WORLD);
  runOnFirstRank(MPI_COMM_WORLD, [&] { std::ofstream(path(name), std::ios::binary) << bytes; });
  return path(name);
}

std::string Folder::read(const std::string& name) const {
  MPI_Barrier(MPI_COMM_WORLD);
  std::ifstream file(path(name), std::ios::binary);
  std::string bytes(std::istreambuf_iterator<char>(file), {});
  MPI_Barrier(MPI_COMM_WORLD);
  return bytes;
}

std::vector<std::string> Folder::names() const {
  MPI_Barrier(MPI_COMM_WORLD);
  std::vector<std::string> result;
  for (const auto& entry : std::filesystem::directory_iterator(path_)) result.push_back(entry.path().filename());
  std::sort(result.begin(), result.end());
  MPI_Barrier(MPI_COMM_WORLD);
  return result;
}

}  // namespace RFDDES::Testing
