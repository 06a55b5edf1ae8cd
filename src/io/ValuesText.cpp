#include "io/ValuesText.hpp"

#include <array>
#include <cstdio>
#include <limits>
#include <sstream>
#include <vector>

namespace RFDDES {

std::string asComment(const std::string& text) {
  std::istringstream lines(text);
  std::string result;
  for (std::string line; std::getline(lines, line);) result.append("# ").append(line).append("\n");
  return result;
}

std::string valuesText(const Report& report) {
  std::string text = asComment(report.converged ? "converged" : "NOT CONVERGED: " + report.reason);
  text += "# eigenvalue              residual   error estimate\n";
  for (std::size_t i = 0; i < report.eigenvalues.size(); ++i) {
    // A solve that stopped early may not have measured these.
    const auto measured = [i](const std::vector<double>& figures) {
      return i < figures.size() ? figures[i] : std::numeric_limits<double>::quiet_NaN();
    };
    std::array<char, 80> line{};
    std::snprintf(line.data(), line.size(), "%-24.16e  %-9.2e  %.2e\n", report.eigenvalues[i],
                  measured(report.residuals), measured(report.errorEstimates));
    text += line.data();
  }
  return text;
}

}  // namespace RFDDES
