#include <memory>

#include "Fixtures.hpp"
#include "io/read/MatrixText.hpp"

namespace RFDDES::Testing {
namespace {

const DenseRows expected{{4, -1, 0}, {-1, 5, 2}, {0, 2, 6}};

std::string file(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + "\n" + body;
}
std::string general(const std::string& body) {
  return file("coordinate real general", body);
}
std::string symmetric(const std::string& body) {
  return file("coordinate real symmetric", body);
}

TEST(MatrixMarket, Coordinates) {
  EXPECT_EQ(parse(general("3 3 7\n3 3 6\n1 1 4\n2 1 -1\n1 2 -1\n2 2 5\n3 2 2\n2 3 2\n")), expected);
  EXPECT_EQ(parse(general("2 2 1\n1 2 7")), (DenseRows{{0, 7}, {0, 0}}));
  EXPECT_EQ(parse(general("1 1 0\n")), DenseRows{{0}});
}

TEST(MatrixMarket, EitherTriangleOrAMixture) {
  EXPECT_EQ(parse(symmetric("3 3 5\n1 1 4\n2 1 -1\n2 2 5\n3 2 2\n3 3 6\n")), expected);
  EXPECT_EQ(parse(symmetric("3 3 5\n1 1 4\n1 2 -1\n2 2 5\n2 3 2\n3 3 6\n")), expected);
  EXPECT_EQ(parse(symmetric("3 3 5\n1 1 4\n1 2 -1\n2 2 5\n3 2 2\n3 3 6\n")), expected);
}

TEST(MatrixMarket, AnEntryInBothTrianglesIsAmbiguous) {
  const std::string text = symmetric("2 2 3\n2 1 -1\n1 1 4\n1 2 -1\n");
  EXPECT_TRUE(refusesText(text, "input, line 5: the matrix is declared symmetric"));
  EXPECT_TRUE(refusesText(text, "both (2, 1) and (1, 2)"));
}

TEST(MatrixMarket, Arrays) {
  EXPECT_EQ(parse(file("array real symmetric", "3 3\n4\n-1\n0\n5\n2\n6\n")), expected);
  EXPECT_EQ(parse(file("array integer general", "2 2\n1 2\n3\n4\n")), (DenseRows{{1, 3}, {2, 4}}));
}

TEST(MatrixMarket, APatternHoldsOnes) {
  EXPECT_EQ(parse(file("coordinate pattern symmetric", "2 2 2\n1 1\n2 1\n")), (DenseRows{{1, 1}, {1, 0}}));
}

TEST(MatrixMarket, RepeatedEntriesAreSummed) {
  EXPECT_EQ(parse(symmetric("3 3 9\n1 1 3\n2 1 -3\n3 1 9\n2 2 5\n3 2 2\n2 1 2\n3 3 6\n1 1 1\n3 1 -9\n")), expected);
  EXPECT_TRUE(refusesText(general("1 1 2\n1 1 1e308\n1 1 1e308\n"), "the sum of the entries at (1, 1) is not finite"));
}

TEST(MatrixMarket, AnUntidyFileReadsLikeACleanOne) {
  EXPECT_EQ(
      parse("\r\n% exported\r\n %%matrixmarket MATRIX\tCoordinate Real SYMMETRIC \r\n%\r\n\r\n 3\t3  5\r\n"
            "1.0e+00 1 0.4D+01\r\n\r\n% caf\xE9\r\n\t2\t1\t-1. \r\n2 2 +5 % spring\r\n03 2 .2d1\r\n3 3 6\r\n\x1A"),
      expected);
}

TEST(MatrixMarket, FaultyEntriesAreLocated) {
  EXPECT_TRUE(refusesText(general("2 2 2\n1 1 1\n\n3 1 1\n"), "line 5: the row index '3' is outside the range 1 to 2"));
  EXPECT_TRUE(refusesText(general("2 2 1\n2 0 1\n"), "line 3: the index 0 is outside the range 1 to 2"));
  EXPECT_TRUE(refusesText(general("2 2 1\n4294967297 1 1\n"), "line 3: the row index '4294967297' is outside"));
  EXPECT_TRUE(refusesText(general("2 2 1\n1 1.5 1\n"), "line 3: the column index '1.5' is not a whole number"));
  EXPECT_TRUE(refusesText(general("2 2 1\n1 1\n"), "line 3: the value is missing"));
  EXPECT_TRUE(refusesText(general("2 2 1\n1 1 1,5\n"), "line 3: the value '1,5' is not a number; write a decimal"));
  EXPECT_TRUE(refusesText(general("2 2 1\n1 1 1 0\n"), "line 3: unexpected '0' after the value"));
  EXPECT_TRUE(refusesText(file("coordinate pattern general", "2 2 1\n1 1 3\n"), "a pattern has no values"));
  for (const std::string value : {"nan", "-Infinity", "1e999"}) {
    EXPECT_TRUE(refusesText(general("2 2 1\n1 1 " + value), "line 3: the value '" + value + "' is not finite"));
  }
}

TEST(MatrixMarket, TheNumberOfEntriesMustBeRight) {
  EXPECT_TRUE(refusesText(general("2 2 4\n1 1 1\n"), "line 3: the file ends after 1 of the 4 entries"));
  EXPECT_TRUE(refusesText(general("2 2 1\n1 1 1\n2 2 1\n"), "line 4: there are more entries than the 1"));
  EXPECT_TRUE(refusesText(file("array real symmetric", "2 2\n1\n2\n2\n1\n"), "line 6: there are more entries"));
}

TEST(MatrixMarket, ASecondBannerIsNoComment) {
  const std::string one = general("1 1 1\n1 1 2\n");
  EXPECT_TRUE(refusesText(one + one, "line 4: a second matrix starts here"));
  EXPECT_TRUE(refusesText(symmetric("") + one, "line 2: this banner contradicts the first"));
  EXPECT_EQ(parse(one + "% MatrixMarket files end here\n"), DenseRows{{2}});
}

TEST(MatrixMarket, FaultyHeaders) {
  EXPECT_TRUE(refusesText(" \n", "input: the file is empty"));
  EXPECT_TRUE(refusesText("2 2\n1 1 1\n", "line 1: '2 2' is not a Matrix Market banner"));
  EXPECT_TRUE(refusesText(file("coordinate real skew-symmetric", "1 1 0"), "line 1: the matrix is skew-symmetric"));
  EXPECT_TRUE(
      refusesText(file("coordinate real", "1 1 0"), "nothing where it needs 'general', 'symmetric' or 'hermitian'"));
  EXPECT_TRUE(refusesText(general("%\n"), "line 2: the file ends before the size"));
  EXPECT_TRUE(refusesText(general("2 3 1\n1 1 1\n"), "line 2: the matrix is 2 by 3, but it must be square"));
  EXPECT_TRUE(refusesText(general("2 2 -1\n"), "line 2: expected the number of entries"));
  EXPECT_TRUE(refusesText(general("0 0 0\n"), "line 2: the matrix has no rows"));
}

TEST(MatrixMarket, AHeaderCannotMakeTheReaderAllocate) {
  EXPECT_TRUE(refusesText(general("3000000000 3000000000 1\n"), "line 2: the size is above the limit"));
  EXPECT_TRUE(refusesText(general("2 2 99999999999999999999\n"), "line 2: the number of entries is above the limit"));
  EXPECT_TRUE(refusesText(general("2000000000 2000000000 1\n1 1 1\n"), "above the limit of 10000000 empty rows"));
  EXPECT_TRUE(refusesText(general("2000000000 2000000000 900000000000\n1 1 1\n"), "ends after 1 of"));
  EXPECT_TRUE(refusesText(file("array real general", "2000000000 2000000000\n1\n"), "above the limit"));
}

TEST(MatrixMarket, AMassMatrixMayBeAsLargeAsTheStiffnessMatrixHoweverEmpty) {
  const std::string text = general("50000000 50000000 1\n1 1 1\n");
  EXPECT_EQ(
      readMatrixText(decodeText(std::make_unique<MemorySource>(text), "input"), {{}, 50000000}).stored.value().size(),
      50000000);
}

}  // namespace
}  // namespace RFDDES::Testing
