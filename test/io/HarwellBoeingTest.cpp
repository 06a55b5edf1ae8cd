#include "Fixtures.hpp"

namespace RFDDES::Testing {
namespace {

const DenseRows expected{{4, -1, 0}, {-1, 5, 2}, {0, 2, 6}};

const std::string clean =
    "Three springs                                                           SPRINGS \n"
    "             4             1             1             2             0\n"
    "RSA                        3             3             5             0\n"
    "(16I5)          (16I5)          (3E12.4)\n"
    "    1    3    5    6\n"
    "    1    2    2    3    3\n"
    "  0.4000E+01 -0.1000E+01  0.5000E+01\n"
    "  0.2000E+01  0.6000E+01\n";

std::string withValues(const std::string& format, const std::string& values) {
  return replaceAll(clean.substr(0, clean.find("  0.4000")), "(3E12.4)", format) + values;
}

TEST(HarwellBoeing, ACleanFileInAnyDress) {
  EXPECT_EQ(parse(clean), expected);
  EXPECT_EQ(parse(gzip(clean)), expected);
  EXPECT_EQ(parse(widen(replaceAll(clean, "\n", "\r\n\r\n"), 2, false, true)), expected);
  EXPECT_EQ(parse(replaceAll(clean, "    ", "\t")), expected);
  EXPECT_EQ(parse(clean.substr(clean.find('\n'))), expected);
}

TEST(HarwellBoeing, RutherfordBoeingWithIntegersOrAPattern) {
  EXPECT_EQ(parse("Title\n 3 1 1 1\niua 2 2 3 0\n(3i2) (3i2) (3i3)\n 1 2 4\n 1 1 2\n  7 -8  9\n"),
            (DenseRows{{7, -8}, {0, 9}}));
  EXPECT_EQ(parse("Title\n 2 1 1 0\npsa 2 2 2 0\n(3I2) (3I2)\n 1 3 3\n 1 2\n"), (DenseRows{{1, 1}, {1, 0}}));
}

TEST(HarwellBoeing, FieldsThatTouch) {
  EXPECT_EQ(parse("Title\n4 1 1 2\nRSA 3 3 5\n(4I1)(5I1)(1P,3D9.2)\n1356\n12233\n"
                  " 4.00D+00-1.00D+00 5.00D 00\n 2.00+000 6.00D+00\n"),
            expected);
}

TEST(HarwellBoeing, RightHandSidesAreSkipped) {
  std::string text = replaceAll(clean, "2             0\n", "2             1\n");
  text = replaceAll(text, "(3E12.4)\n", "(3E12.4)            (3F4.1)\nF                          1             0\n");
  EXPECT_EQ(parse(text + " 1.0 2.0 3.0\n"), expected);
}

TEST(HarwellBoeing, AScaleFactorAppliesOnlyWithoutAnExponent) {
  EXPECT_EQ(parse(withValues("(1P5F7.1)", "   40.0  -10.0  5.0E0   20.0   60.0\n")), expected);
}

TEST(HarwellBoeing, NestedFormatsAndWrongWidths) {
  EXPECT_EQ(parse(withValues("(5(1X,F4.1))", "  4.0 -1.0  5.0  2.0  6.0\n")), expected);
  EXPECT_EQ(parse(withValues("(5ES25.16E3)", "4.0 -1.0 5.0 2.0 6.0\n")), expected);
}

TEST(HarwellBoeing, AnImpliedDecimalPointIsAmbiguous) {
  EXPECT_TRUE(refusesText(withValues("(5F4.1)", "  40 -10  50  20  60\n"), "line 7: the value '40' has no decimal"));
}

TEST(HarwellBoeing, FaultsAreLocated) {
  const auto refusesChange = [](const std::string& from, const std::string& to, const std::string& words) {
    return refusesText(replaceAll(clean, from, to), words);
  };
  EXPECT_TRUE(refusesChange("RSA", "RSE", "line 3: the file holds element matrices"));
  EXPECT_TRUE(refusesChange("3             3", "3             4", "line 3: the matrix is 3 by 4"));
  EXPECT_TRUE(refusesChange("3             3", "9000000000 9000000000", "line 3: the size is above the limit"));
  EXPECT_TRUE(refusesChange("(3E12.4)", "(3A12)", "line 4: the format '(3A12)' of the values"));
  EXPECT_TRUE(refusesChange("    3    5    6", "    5    3    6", "line 5: column pointer 3 is '3'"));
  EXPECT_TRUE(refusesChange("    5    6", "    5    5", "line 5: column pointer 4 is '5'"));
  EXPECT_TRUE(refusesChange("    3    3\n", "    3    4\n", "line 6: the row index '4' is outside"));
  EXPECT_TRUE(refusesChange("    3    3\n", "    3\n", "line 6: expected 5 row indices"));
  EXPECT_TRUE(refusesChange("0.6000E+01", "       NaN", "line 8: the value 'NaN' is not finite"));
  EXPECT_TRUE(refusesChange("  0.2000E+01  0.6000E+01\n", "", "line 7: the file ends after 3 of the 5 values"));
}

}  // namespace
}  // namespace RFDDES::Testing
