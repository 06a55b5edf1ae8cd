#include <gtest/gtest.h>

#include <limits>

#include "io/Hertz.hpp"
#include "io/write/Json.hpp"
#include "io/write/PlotText.hpp"
#include "io/write/ValuesText.hpp"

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

TEST(Hertz, KeepsTheSignAndTheErrorOfAZeroMode) {
  EXPECT_DOUBLE_EQ(eigenvalueAt(-50), -98696.04401089358);
  EXPECT_DOUBLE_EQ(hertzOf(eigenvalueAt(-50)), -50);
  EXPECT_DOUBLE_EQ(hertzError(0, eigenvalueAt(1e-3)), 1e-3);
  EXPECT_NEAR(hertzError(eigenvalueAt(50), eigenvalueAt(51) - eigenvalueAt(50)), 1, 1e-12);
  EXPECT_EQ(hertzError(0, 0), 0);
}

TEST(PlotText, EveryPointIsInThePictureWhateverTheValues) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<std::vector<double>> spectra{{}, {0}, {5, 5, 5}, {-1e300, 1e300}, {1, 1 + 1e-15}, {1e-200, 3e-200}};
  for (const std::vector<double>& values : spectra) {
    Report report;
    report.parameters.emplace_back("Convergence Tolerance", 1e-8);
    report.eigenvalues = values;
    report.residuals = {0, nan, 1e5};
    report.residuals.resize(values.size());
    const std::string svg = plotText(report, false);
    EXPECT_NE(svg.find("NOT CONVERGED"), std::string::npos);
    EXPECT_EQ(svg.find("nan"), std::string::npos);
    std::size_t points = 0;
    for (std::size_t at = 0; (at = svg.find("cy=\"", at + 1)) != std::string::npos; ++points) {
      EXPECT_NEAR(std::stod(svg.substr(at + 4)), 320, 251);
    }
    EXPECT_EQ(points, 2 * values.size());
  }
}

}  // namespace
}  // namespace RFDDES
