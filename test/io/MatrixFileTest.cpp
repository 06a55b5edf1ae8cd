#include <random>

#include "Pencils.hpp"
#include "io/Collective.hpp"

namespace RFDDES::Testing {
namespace {

const std::string banner = "%%MatrixMarket matrix coordinate real symmetric\n";

/// What this rank should hold of a matrix.
DenseRows ownRows(const DenseRows& matrix) {
  const RowRange own = Share{rankIn(MPI_COMM_WORLD), ranksIn(MPI_COMM_WORLD)}.rows(static_cast<int>(matrix.size()));
  return {matrix.begin() + own.begin, matrix.begin() + own.end};
}

DenseRows readRows(const Folder& folder, const std::string& bytes) {
  return dense(readMatrixFile(folder.write("a.mtx", bytes), MPI_COMM_WORLD));
}

/// Entries in no order, many of them repeated, with sums whose last bits depend on the order of the terms.
std::string randomFile(int size, int count, DenseRows& matrix) {
  std::mt19937 random(7);
  matrix.assign(size, std::vector<double>(size));
  std::string text = banner + std::to_string(size) + " " + std::to_string(size) + " " + std::to_string(count) + "\n";
  for (int k = 0; k < count; ++k) {
    const auto row = random() % size;
    const auto column = random() % (row + 1);
    const auto thousandths = random() % 100000;
    matrix[column][row] = matrix[row][column] += static_cast<double>(thousandths) / 1000;
    text += std::to_string(row + 1) + " " + std::to_string(column + 1) + " " + std::to_string(thousandths) + "e-3\n";
  }
  return text;
}

std::string diagonalLines(int first, int last) {
  std::string text;
  for (int i = first; i <= last; ++i) text += std::to_string(i) + " " + std::to_string(i) + " 1\n";
  return text;
}

TEST(Share, CoversTheRowsEvenly) {
  EXPECT_EQ((Share{0, 3}.rows(7).end), 3);
  EXPECT_EQ((Share{1, 3}.rows(7).end), 5);
  for (int size = 1; size < 12; ++size) {
    for (int row = 0; row < size; ++row) EXPECT_TRUE((Share{Share{0, 5}.owner(row, size), 5}.rows(size).contains(row)));
  }
}

TEST(MatrixFile, PiecesAndStreamsGiveTheSameBits) {
  const Folder folder;
  DenseRows matrix;
  const std::string text = randomFile(50, 20000, matrix);
  EXPECT_TRUE(readRows(folder, text) == ownRows(matrix));
  EXPECT_TRUE(readRows(folder, gzip(text)) == ownRows(matrix));
  EXPECT_TRUE(readRows(folder, widen(text, 2, false, true)) == ownRows(matrix));
}

TEST(MatrixFile, ACutMayFallAnywhereInALine) {
  const Folder folder;
  DenseRows matrix;
  const std::string text = "\xEF\xBB\xBF" + randomFile(4, 6, matrix);
  for (const std::string ending : {"\n", "\r\n", "\r"}) {
    for (std::size_t padding = 0; padding < 45; ++padding) {
      EXPECT_EQ(readRows(folder, replaceAll(text, "\n", ending) + std::string(padding, ' ')), ownRows(matrix));
    }
  }
}

TEST(MatrixFile, MoreRanksThanRowsOrBytes) {
  const Folder folder;
  EXPECT_EQ(readRows(folder, banner + "1 1 1\n1 1 7"), ownRows({{7}}));
  EXPECT_EQ(readRows(folder, banner + "1 1 0"), ownRows({{0}}));
}

TEST(MatrixFile, EachRankKeepsItsRowsOfAHarwellBoeingFile) {
  const Folder folder;
  EXPECT_EQ(readRows(folder, "T\n3 1 1 1\nisa 3 3 4\n(4I2) (4I2) (4I2)\n 1 3 4 5\n 1 3 2 3\n 5 6 7 8\n"),
            ownRows({{5, 0, 6}, {0, 7, 0}, {6, 0, 8}}));
}

TEST(MatrixFile, IndicesFromZeroGetANote) {
  const std::string fromZero = banner + "3 3 4\n0 0 2\n1 0 -1\n1 1 3\n2 2 4\n";
  for (const std::string& text : {fromZero, gzip(fromZero)}) {
    const PencilFiles files = read(text);
    EXPECT_TRUE(holds(files.a, springs));
    EXPECT_TRUE(hasNote(files, "counted from 0"));
  }
  const PencilFiles complex = read("%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 2 0\n1 0 1 5\n");
  EXPECT_TRUE(holds(complex.a.imaginary, {{0, -5}, {5, 0}}));
}

TEST(MatrixFile, AMassThatShowsNoFirstIndexFollowsTheStiffness) {
  const std::string fromZero = banner + "3 3 3\n0 0 2\n1 1 3\n2 2 4\n";
  const std::string open = banner + "3 3 1\n1 1 5\n";
  const DenseRows middle{{0, 0, 0}, {0, 5, 0}, {0, 0, 0}};
  EXPECT_TRUE(holds(read(fromZero, open).m, middle));
  EXPECT_TRUE(holds(read(fromZero, "1 1 5.0\n").m, middle));
  EXPECT_TRUE(holds(read(fromZero, banner + "3 3 2\n2 2 5\n3 3 0\n").m, middle));
  EXPECT_TRUE(refusesFiles(open, fromZero, "has neither the index 0 nor the last"));
}

TEST(MatrixFile, AHarwellBoeingFileHoldsOneMatrix) {
  const std::string one = "T\n3 1 1 1\nisa 1 1 1\n(4I2) (4I2) (4I2)\n 1 2\n 1\n 5\n";
  EXPECT_TRUE(refusesFiles(one + one, "", "line 9: the matrix has ended"));
  EXPECT_TRUE(holds(read(one + "End of the export\n").a, {{5}}));
}

TEST(MatrixFile, EveryRankNamesTheFirstFaultyLine) {
  const Folder folder;
  const auto refusesFile = [&](const std::string& body, const std::string& words) {
    return refuses([&] { readRows(folder, banner + body); }, words);
  };
  EXPECT_TRUE(refusesFile("99 99 99\n" + diagonalLines(1, 60) + "1 1 x\n" + diagonalLines(62, 98) + "0 0 0\n",
                          "a.mtx, line 63: the value 'x'"));
  EXPECT_TRUE(refusesFile("99 99 90\n" + diagonalLines(1, 99), "line 93: there are more entries"));
  EXPECT_TRUE(refusesFile("99 99 99\n" + diagonalLines(1, 90), "line 92: the file ends after 90"));
  EXPECT_TRUE(refusesFile("99 99 99\n99 98 1\n" + diagonalLines(1, 97) + "98 99 1\n", "line 101: the matrix is decl"));
  EXPECT_TRUE(refusesFile("2000000000 2000000000 900000000000\n1 1 1\n", "line 3: the file ends after 1 of"));
}

TEST(MatrixFile, PathsThatAreNoFiles) {
  const Folder folder;
  EXPECT_TRUE(refuses([&] { readMatrixFile(folder.path("none"), MPI_COMM_WORLD); }, "none: cannot be read: No such"));
  EXPECT_TRUE(refuses([&] { readMatrixFile(folder.path("."), MPI_COMM_WORLD); }, "Is a directory"));
  EXPECT_TRUE(refuses([] { readMatrixFile("/dev/null", MPI_COMM_WORLD); },
                      ranksIn(MPI_COMM_WORLD) == 1 ? "the file is empty" : "several ranks cannot read"));
}

}  // namespace
}  // namespace RFDDES::Testing
