#include <cstring>
#include <iterator>
#include <limits>
#include <sstream>

#include "Fixtures.hpp"
#include "io/Collective.hpp"
#include "io/write/VectorsFile.hpp"

namespace RFDDES::Testing {
namespace {

/// Appends the columns one at a time, and returns the bytes of the file.
std::string written(const std::string& name, int size, const DenseRows& columns, bool converged = true) {
  const Folder folder;
  const int first = Share{rankIn(MPI_COMM_WORLD), ranksIn(MPI_COMM_WORLD)}.rows(size).begin;
  VectorsFile file(resolveDestination(folder.path(name)), vectorsFormatOf(name), size, MPI_COMM_WORLD);
  for (const std::vector<double>& column : columns) file.append({column.data() + first});
  file.finishWriting(converged);
  file.commit();
  return folder.read(name);
}

TEST(VectorsFile, NumPy) {
  const std::string bytes = written("x.NPY", 4, {{1, 2, 3, 4}, {5, 6, 7, 8}});
  const std::string header =
      std::string("\x93NUMPY\x01\x00\x76\x00", 10) + "{'descr': '<f8', 'fortran_order': True, 'shape': (4, 2), }";
  ASSERT_EQ(bytes.size(), 128 + 8 * sizeof(double));
  EXPECT_EQ(bytes.substr(0, 128), header + std::string(127 - header.size(), ' ') + "\n");
  std::vector<double> values(8);
  std::memcpy(values.data(), bytes.data() + 128, 8 * sizeof(double));
  EXPECT_EQ(values, (std::vector<double>{1, 2, 3, 4, 5, 6, 7, 8}));
}

TEST(VectorsFile, MatrixMarketKeepsEveryBit) {
  const double longest = -std::numeric_limits<double>::min();
  const std::string text = written("x.mtx", 2, {{1.0 / 3, longest}, {0.1, 1e300}});
  EXPECT_EQ(parse(text), (DenseRows{{1.0 / 3, 0.1}, {longest, 1e300}}));
  EXPECT_EQ(text.find("NOT CONVERGED"), std::string::npos);
}

TEST(VectorsFile, ALongColumnIsWrittenInChunks) {
  std::vector<double> column(60000);
  for (std::size_t i = 0; i < column.size(); ++i) column[i] = static_cast<double>(i);
  const std::string text = written("x.mtx", 60000, {column}, false);
  EXPECT_NE(text.find("NOT CONVERGED"), std::string::npos);
  std::istringstream numbers(text.substr(text.find("\n60000 1\n") + 9));
  EXPECT_TRUE(std::vector<double>(std::istream_iterator<double>(numbers), {}) == column);
}

TEST(VectorsFile, NoColumns) {
  const std::string bytes = written("x.npy", 5, {});
  EXPECT_EQ(bytes.size(), 128U);
  EXPECT_NE(bytes.find("'shape': (5, 0)"), std::string::npos);
  EXPECT_EQ(written("x.mtx", 5, {}).substr(123), "\n5 0\n");
}

TEST(VectorsFile, OtherEndingsAreRefused) {
  EXPECT_TRUE(refuses([] { vectorsFormatOf("x.npy.gz"); }, "must end in .npy or .mtx"));
  EXPECT_TRUE(refuses([] { vectorsFormatOf("npy"); }, "must end in .npy or .mtx"));
}

}  // namespace
}  // namespace RFDDES::Testing
