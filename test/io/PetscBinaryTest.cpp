#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

template <class Number>
std::string bytesOf(const std::vector<Number>& numbers) {
  std::string bytes;
  for (const Number number : numbers) {
    std::string own(sizeof number, '\0');
    std::memcpy(own.data(), &number, sizeof number);
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? bytes.append(own.rbegin(), own.rend()) : bytes.append(own);
  }
  return bytes;
}

/// The same values in IEEE's binary128, which has four more bits of exponent.
std::string quadruples(const std::vector<double>& values) {
  std::string bytes;
  for (const double value : values) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    const std::uint64_t sign = bits & std::uint64_t{1} << 63U;
    const std::uint64_t bias = value == 0 ? 0 : std::uint64_t{16383 - 1023} << 48U;
    bytes += bytesOf<std::uint64_t>({sign | (((bits ^ sign) >> 4U) + bias), bits << 60U});
  }
  return bytes;
}

/// All but the values of a matrix with the pattern of `springs`.
template <class Integer = std::int32_t>
std::string pattern() {
  return bytesOf<Integer>({1211216, 3, 3, 5, 2, 2, 1, 0, 1, 0, 1, 2});
}

const std::string doubles = pattern() + bytesOf<double>({2, -1, -1, 3, 4});
const DenseRows skew{{0, 5, 0}, {-5, 0, 0}, {0, 0, 0}};

TEST(PetscBinary, TheLengthTellsTheWidth) {
  EXPECT_TRUE(holds(read(doubles).a, springs));
  EXPECT_TRUE(holds(read(pattern<std::int64_t>() + bytesOf<float>({2, -1, -1, 3, 4})).a, springs));
  EXPECT_TRUE(
      holds(read(pattern<std::int64_t>() + bytesOf<double>({2, 0, -1, 5, -1, -5, 3, 0, 4, 0})).a.imaginary, skew));
  EXPECT_TRUE(holds(read(pattern() + quadruples({2, 0, -1, 5, -1, -5, 3, 0, 4, 0})).a.imaginary, skew));
  EXPECT_TRUE(refusesFiles(doubles.substr(0, doubles.size() - 1), "", "cut short"));
  EXPECT_TRUE(refusesFiles(doubles.substr(0, 30), "", "ends among the column indices"));
}

TEST(PetscBinary, ComplexSingleIsToldByBeingHermitian) {
  const PencilFiles files = read(pattern() + bytesOf<float>({2, 0, -1, 5, -1, -5, 3, 0, 4, 0}));
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.a.imaginary, skew));
  EXPECT_TRUE(hasNote(files, "read in complex single"));
  EXPECT_TRUE(holds(read(pattern() + bytesOf<double>({0.1, 0.7, 0.7, 0.3, 1e36})).a,
                    {{0.1, 0.7, 0}, {0.7, 0.3, 0}, {0, 0, 1e36}}));
}

TEST(PetscBinary, DoublesThatWereSinglesStayRealThoughTheirSecondHalvesCancel) {
  const double low = 1 + 3 * 0x1p-23;
  const double high = 1 + 7 * 0x1p-23;
  EXPECT_TRUE(
      holds(read(pattern() + bytesOf<double>({low, -1, -1, high, 4})).a, {{low, -1, 0}, {-1, high, 0}, {0, 0, 4}}));
}

TEST(PetscBinary, ARealMatrixInComplexSingleNeedsTheOption) {
  const std::string bytes = pattern() + bytesOf<float>({2, 0, -1, 0, -1, 0, 3, 0, 4, 0});
  EXPECT_TRUE(refusesFiles(bytes, "", "(--read-as complex-single)"));
  EXPECT_TRUE(holds(readWith("complex-single", bytes).a, springs));
}

TEST(PetscBinary, QuadrupleIsNotTakenForComplexDouble) {
  const double root = std::sqrt(2.0);
  EXPECT_TRUE(
      holds(read(pattern() + quadruples({root, 0.1, 0.1, 0.3, 4})).a, {{root, 0.1, 0}, {0.1, 0.3, 0}, {0, 0, 4}}));
  const std::string round = pattern() + quadruples({2, -1, -1, 3, 4});
  EXPECT_TRUE(refusesFiles(round, "", "(--read-as real-quadruple)"));
  EXPECT_TRUE(holds(readWith("real-quadruple", round).a, springs));
  EXPECT_TRUE(holds(read(pattern() + bytesOf<double>({2, 0, -1, 0, -1, 0, 3, 0, 4, 0})).a, springs));
}

TEST(PetscBinary, SbaijHoldsTheUpperTriangleOfBlocks) {
  const std::string upper = bytesOf<std::int32_t>({1211216, 3, 3, 4, 2, 1, 1, 0, 1, 1, 2});
  const PencilFiles files = read(upper + bytesOf<double>({2, -1, 3, 4}));
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(hasNote(files, "SBAIJ"));
  EXPECT_TRUE(holds(read(upper + bytesOf<double>({2, 0, -1, 5, 3, 0, 4, 0})).a.imaginary, skew));
  const std::string blocks = bytesOf<std::int32_t>({1211216, 4, 4, 12, 4, 4, 2, 2, 0, 1, 2, 3, 0, 1, 2, 3, 2, 3, 2, 3});
  EXPECT_TRUE(holds(read(blocks + bytesOf<double>({9, 1, 2, 3, 1, 8, 4, 5, 7, 6, 6, 9})).a,
                    {{9, 1, 2, 3}, {1, 8, 4, 5}, {2, 4, 7, 6}, {3, 5, 6, 9}}));
}

TEST(PetscBinary, SeveralMatricesGoByNumber) {
  const std::string vector = bytesOf<std::int32_t>({1211214, 3}) + bytesOf<double>({1, 1, 1});
  EXPECT_TRUE(holds(read(gzip(doubles + vector)).a, springs));
  const std::string both = doubles + vector + pattern() + bytesOf<double>({5, 0, 0, 6, 7});
  EXPECT_TRUE(refusesFiles(both, "", "as in FILE:1 FILE:2"));
  EXPECT_TRUE(refuses([&] { read(both, "", ":3"); }, "there is no matrix 3"));
  const Folder folder;
  const std::string path = folder.write("job", both);
  const PencilFiles files = readPencilFiles(path + ":1", path + ":2", MPI_COMM_WORLD);
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{5, 0, 0}, {0, 6, 0}, {0, 0, 7}}));
}

}  // namespace
}  // namespace RFDDES::Testing
