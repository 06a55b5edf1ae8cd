#include <mpi.h>

#include "io/Fixtures.hpp"
#include "io/read/PencilFiles.hpp"

namespace RFDDES::Testing {
namespace {

const DenseRows real{{2, 1, 0}, {1, 3, 0}, {0, 0, 4}};
const DenseRows conjugated{{0, -5, 0}, {5, 0, 0.5}, {0, -0.5, 0}};
const std::string lowerTriangle = "3 3 5\n1 1 2 0\n2 1 1 5\n2 2 3 0\n3 2\t0\t-5D-1\n3 3 4 0\n";

std::string market(const std::string& kind, const std::string& rest) {
  return "%%MatrixMarket matrix " + kind + "\n" + rest;
}

void expectParts(const std::string& bytes, const DenseRows& imaginary) {
  const Folder folder;
  const FileRows rows = readMatrixFile(folder.write("input", bytes), MPI_COMM_WORLD);
  const auto own = [&](const DenseRows& all) {
    return DenseRows(all.begin() + rows.range.begin, all.begin() + rows.range.end);
  };
  EXPECT_EQ(dense(rows), own(real));
  EXPECT_EQ(dense(rows.imaginary.value_or(LocalRows())), own(imaginary));
}

TEST(ComplexFile, TheOtherTriangleIsConjugatedOnlyIfTheFileSaysSo) {
  expectParts(market("coordinate complex hermitian", lowerTriangle), conjugated);
  expectParts(gzip(market("coordinate complex hermitian", lowerTriangle)), conjugated);
  expectParts(market("coordinate complex symmetric", lowerTriangle), {{0, 5, 0}, {5, 0, -0.5}, {0, -0.5, 0}});
  expectParts(market("array complex hermitian", "3 3\n2 0\n1 5\n0 0\n3 0\n0 -0.5\n4 0\n"), conjugated);
}

TEST(ComplexFile, HarwellBoeingHasTwoValuesForEachEntry) {
  expectParts(
      "Title\n 4 1 1 2\nCHA 3 3 5 0\n(4I2) (5I2) (5F5.1)\n 1 3 5 6\n 1 2 2 3 3\n"
      "  2.0  0.0  1.0  5.0  3.0\n  0.0  0.0 -0.5  4.0  0.0\n",
      conjugated);
}

TEST(ComplexFile, FaultyEntries) {
  const auto with = [](const std::string& entries) {
    return market("coordinate complex hermitian", "2 2 2\n" + entries);
  };
  EXPECT_TRUE(refusesText(with("1 1 1 0\n2 2 1\n"), "line 4: the imaginary part is missing"));
  EXPECT_TRUE(refusesText(with("1 1 1 0\n2 1 1 inf\n"), "line 4: the value 'inf' is not finite"));
  EXPECT_TRUE(refusesText(with("1 2 0 1\n2 1 0 -1\n"), "both triangles are in use"));
  EXPECT_TRUE(refusesText(market("coordinate real general", "1 1 1\n1 1 1 0\n"), "unexpected '0' after the value"));
}

}  // namespace
}  // namespace RFDDES::Testing
