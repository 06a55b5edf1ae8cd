#include "io/write/PlotText.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <vector>

#include "io/Hertz.hpp"
#include "io/Quantity.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr double left = 110;
constexpr double right = 770;
constexpr const char* blue = "#1b6ca8";
constexpr const char* red = "#c0392b";

/// Maps a range of values onto pixels, with ticks at 1, 2 or 5 times a power of ten.
struct Axis {
  Axis(double least, double most, double leastStep, double from, double to) : start(from), end(to) {
    // Differences at rounding level are not worth a scale.
    const double span = std::max(most - least, 1e-6 * std::max(std::abs(least), std::abs(most)));
    const double rough = std::max(leastStep, span > std::numeric_limits<double>::min() ? span / 6 : 1);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    first = std::floor(least / step + 1e-3);
    steps = std::max(1, static_cast<int>(std::ceil(most / step - 1e-3) - first));
  }

  [[nodiscard]] double tick(int k) const { return (first + k) * step + 0.0; }
  [[nodiscard]] double pixel(double value) const {
    return std::round(10 * (start + (end - start) * (value / step - first) / steps)) / 10;
  }

  double start;
  double end;
  double step;
  double first;
  int steps;
};

std::string label(double x, double y, const char* anchor, const std::string& words, const std::string& more = "") {
  return text(R"(<text x=")", x, R"(" y=")", y, R"(" text-anchor=")", anchor, '"', more, '>', words, "</text>\n");
}

std::string line(double x1, double y1, double x2, double y2, const std::string& style) {
  return text(R"(<path d="M)", x1, ' ', y1, 'L', x2, ' ', y2, R"(" )", style, "/>\n");
}

std::string dot(double x, double y, const char* colour) {
  return text(R"(<circle cx=")", x, R"(" cy=")", y, R"(" r="2.5" fill=")", colour, "\"/>\n");
}

/// The grid and the labels of one panel. `prefix` goes before the number at each tick of y.
std::string frame(const Axis& x, const Axis& y, const std::string& title, const char* prefix) {
  const std::string grid = R"(stroke="#ddd")";
  std::string svg;
  for (int k = 0; k <= x.steps; ++k) {
    svg += line(x.pixel(x.tick(k)), y.start, x.pixel(x.tick(k)), y.end, grid);
    svg += label(x.pixel(x.tick(k)), y.start + 18, "middle", text(std::setprecision(10), x.tick(k)));
  }
  for (int k = 0; k <= y.steps; ++k) {
    const int digits = std::abs(y.first) > 1000 ? 8 : 5;
    svg += line(left, y.pixel(y.tick(k)), right, y.pixel(y.tick(k)), grid);
    svg += label(left - 8, y.pixel(y.tick(k)) + 4, "end", text(prefix, std::setprecision(digits), y.tick(k)));
  }
  return svg + label(left, y.end - 12, "start", title, R"( font-weight="bold")");
}

std::string spectrumPanel(const Axis& x, const std::vector<double>& values, const char* title) {
  std::vector<double> finite;
  std::copy_if(values.begin(), values.end(), std::back_inserter(finite), [](double v) { return std::isfinite(v); });
  const Axis y(finite.empty() ? 0 : finite.front(), finite.empty() ? 1 : finite.back(), 0, 320, 70);
  std::string svg = "<g id=\"spectrum\">\n" + frame(x, y, title, "");
  for (int j = 0; j < length(values); ++j) {
    if (std::isfinite(values[j])) svg += dot(x.pixel(j + 1), y.pixel(values[j]), blue);
  }
  return svg + "</g>\n";
}

/// A residual of zero is drawn at the bottom, and one that is not a number at the top.
std::string residualPanel(const Axis& x, const std::vector<double>& residuals, double tolerance) {
  const auto exponent = [](double residual) { return residual < 1 ? std::max(-18.0, std::log10(residual)) : 0; };
  double least = exponent(tolerance);
  double most = least;
  for (const double residual : residuals) {
    least = std::min(least, exponent(residual));
    most = std::max(most, exponent(residual));
  }
  const Axis y(least, most + 0.5, 1, 570, 390);
  std::string svg = "<g id=\"residuals\">\n" + frame(x, y, "Residual (backward error)", "1e");
  const double limit = y.pixel(exponent(tolerance));
  svg += line(left, limit, right, limit, text(R"(stroke-dasharray="6 4" stroke=")", red, '"'));
  svg += label(right - 4, limit - 5, "end", text("tolerance ", tolerance), text(R"( fill=")", red, '"'));
  for (int j = 0; j < length(residuals); ++j) {
    svg += dot(x.pixel(j + 1), y.pixel(exponent(residuals[j])), residuals[j] <= tolerance ? blue : red);
  }
  return svg + "</g>\n";
}

std::string massPanel(const Axis& x, const std::vector<std::array<double, 3>>& shares) {
  const Axis y(0, 100, 1, 820, 640);
  std::string svg = "<g id=\"mass\">\n" + frame(x, y, "Running share of the effective mass, in percent", "");
  constexpr std::array<const char*, 3> colours{blue, red, "#2e8b57"};
  constexpr std::array<const char*, 3> dashes{"none", "8 3", "2 3"};
  for (int axis = 0; axis < 3; ++axis) {
    const std::string style =
        text(R"(fill="none" stroke-width="2" stroke=")", colours[axis], R"(" stroke-dasharray=")", dashes[axis], '"');
    std::string steps = text('M', x.pixel(0), ' ', y.pixel(0));
    for (int j = 0; j < length(shares); ++j) steps += text('H', x.pixel(j + 1), 'V', y.pixel(100 * shares[j][axis]));
    svg += text(R"(<path d=")", steps, R"(" )", style, "/>\n");
    const double key = right - 60 * (3 - axis);
    svg += line(key, y.end - 16, key + 30, y.end - 16, style) + label(key + 36, y.end - 12, "start", text("xyz"[axis]));
  }
  return svg + "</g>\n";
}

double toleranceOf(const Report& report) {
  for (const auto& [name, value] : report.parameters) {
    if (name == "Convergence Tolerance") return std::get<double>(value);
  }
  throw std::logic_error("The report has no tolerance.");
}

}  // namespace

std::string plotText(const Report& report, bool hertz, const std::vector<std::array<double, 3>>& massShares,
                     const PlotPanel& beside) {
  const int height = massShares.empty() ? 620 : 870;
  const int count = length(report.eigenvalues);
  const std::string title = text(report.converged ? "Converged: " : "NOT CONVERGED: ", count, ' ',
                                 nounFor(report, hertz), count == 1 ? "" : "s");
  const char* quantity = hertz ? "Frequency in Hz" : hasLoadFactors(report) ? "Load factor" : "Eigenvalue";
  const Axis x(0, std::max(1, count), 1, left, right);
  constexpr int width = 800;
  const int wholeWidth = width + beside.width;
  const int wholeHeight = std::max(height, beside.height);
  const std::string shapes =
      beside.svg.empty() ? ""
                         : text(R"(<g id="shapes" transform="translate()", width, " 0)\">\n", beside.svg, "</g>\n");
  return text(R"(<svg xmlns="http://www.w3.org/2000/svg" width=")", wholeWidth, R"(" height=")", wholeHeight,
              R"(" viewBox="0 0 )", wholeWidth, ' ', wholeHeight, R"(" font-family="sans-serif" font-size="13">)",
              "\n<title>", title, "</title>\n", R"(<rect width="100%" height="100%" fill="white"/>)", '\n',
              label((left + right) / 2, 28, "middle", title,
                    text(R"( font-size="17" fill=")", report.converged ? "black" : red, '"')),
              spectrumPanel(x, hertz ? hertzOf(report.eigenvalues) : report.eigenvalues, quantity),
              residualPanel(x, report.residuals, toleranceOf(report)),
              massShares.empty() ? "" : massPanel(x, massShares),
              label((left + right) / 2, height - 10, "middle", "Number in the answer"), shapes, "</svg>\n");
}

}  // namespace RFDDES
