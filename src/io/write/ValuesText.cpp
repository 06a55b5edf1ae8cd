#include "io/write/ValuesText.hpp"

#include <array>
#include <cstdio>
#include <limits>
#include <sstream>
#include <vector>

#include "io/Hertz.hpp"
#include "io/Quantity.hpp"

namespace RFDDES {

std::string asComment(const std::string& text) {
  std::istringstream lines(text);
  std::string result;
  for (std::string line; std::getline(lines, line);) result.append("# ").append(line).append("\n");
  return result;
}

std::string valuesText(const Report& report, bool hertz) {
  std::string text = asComment(report.converged ? "converged" : "NOT CONVERGED: " + report.reason);
  text += hertz                    ? "# frequency in Hz         residual   error in Hz  eigenvalue\n"
          : hasLoadFactors(report) ? "# load factor             residual   error estimate\n"
                                   : "# eigenvalue              residual   error estimate\n";
  for (std::size_t i = 0; i < report.eigenvalues.size(); ++i) {
    // A solve that stopped early may not have measured these.
    const auto measured = [i](const std::vector<double>& figures) {
      return i < figures.size() ? figures[i] : std::numeric_limits<double>::quiet_NaN();
    };
    const double value = report.eigenvalues[i];
    const double error = measured(report.errorEstimates);
    std::array<char, 96> line{};
    if (hertz) {
      std::snprintf(line.data(), line.size(), "%-24.16e  %-9.2e  %-11.2e  %.16e\n", hertzOf(value),
                    measured(report.residuals), hertzError(value, error), value);
    } else {
      std::snprintf(line.data(), line.size(), "%-24.16e  %-9.2e  %.2e\n", value, measured(report.residuals), error);
    }
    text += line.data();
  }
  return text;
}

}  // namespace RFDDES
