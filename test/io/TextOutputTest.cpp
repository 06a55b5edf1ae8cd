#include <gtest/gtest.h>

#include <limits>

#include "io/Json.hpp"
#include "io/ValuesText.hpp"

namespace RFDDES {
namespace {

TEST(Json, TextStaysText) {
  EXPECT_EQ(Json::of("a\"b\\c\n\x01"), R"("a\"b\\c\u000a\u0001")");
  EXPECT_EQ(Json::of("\u00E9\u20AC\U0001D706"), "\"\u00E9\u20AC\U0001D706\"");
}

TEST(Json, InvalidUtf8IsReplaced) {
  EXPECT_EQ(Json::of("caf\xE9.mtx"), R"("caf\ufffd.mtx")");
  EXPECT_EQ(Json::of("\xC0\xA2"), R"("\ufffd\ufffd")");
  EXPECT_EQ(Json::of("\xED\xA0\x80"), R"("\ufffd\ufffd\ufffd")");
  EXPECT_EQ(Json::of("\xF4\x90\x80\x80\xE2"), R"("\ufffd\ufffd\ufffd\ufffd\ufffd")");
}

TEST(Json, NumbersFiniteOrNot) {
  using Range = std::numeric_limits<double>;
  EXPECT_EQ(Json::of(std::vector{0.1, -1e300, -Range::infinity(), Range::quiet_NaN()}),
            R"([0.1, -1e+300, "-inf", null])");
}

TEST(Json, NestedObjects) {
  EXPECT_EQ(Json::object({{"a", Json::object({{"b", Json::of(true)}})}, {"c", Json::object({})}}),
            "{\n  \"a\": {\n    \"b\": true\n  },\n  \"c\": {}\n}");
}

TEST(ValuesText, SeventeenDigitsAndAMark) {
  Report report;
  report.reason = "two\nlines";
  report.eigenvalues = {-0.1, 2};
  report.residuals = {1e-9, 2e-3};
  report.errorEstimates = {3e-12};
  EXPECT_EQ(valuesText(report),
            "# NOT CONVERGED: two\n# lines\n"
            "# eigenvalue              residual   error estimate\n"
            "-1.0000000000000001e-01   1.00e-09   3.00e-12\n"
            "2.0000000000000000e+00    2.00e-03   nan\n");
  report.converged = true;
  EXPECT_EQ(valuesText(report).substr(0, 12), "# converged\n");
}

}  // namespace
}  // namespace RFDDES
