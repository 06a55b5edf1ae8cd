#include "cli/Summary.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <variant>

#include "cli/DemoModel.hpp"
#include "io/Hertz.hpp"
#include "io/Quantity.hpp"

namespace RFDDES {
namespace {

std::string counted(long long count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

double worstOf(const std::vector<double>& figures) {
  double worst = 0;
  for (const double figure : figures) {
    if (figure > worst || std::isnan(figure)) worst = figure;
  }
  return worst;
}

std::string smallestLoadFactors(const std::vector<double>& ascending) {
  const auto positive = std::upper_bound(ascending.begin(), ascending.end(), 0.0);
  std::ostringstream text;
  text << std::setprecision(10);
  if (positive != ascending.end()) text << "Smallest positive load factor found: " << *positive << ".\n";
  if (positive != ascending.begin())
    text << "Smallest negative load factor found, for the reversed load: " << positive[-1] << ".\n";
  return text.str();
}

/// 0 if the report lacks it.
double statistic(const Report& report, const std::string& name) {
  for (const auto& [key, value] : report.statistics) {
    if (key != name) continue;
    if (const auto* whole = std::get_if<long long>(&value)) return static_cast<double>(*whole);
    if (const auto* real = std::get_if<double>(&value)) return *real;
  }
  return 0;
}

std::string bytesText(double bytes) {
  const bool isLarge = bytes >= 0x1p30;
  std::ostringstream text;
  text << std::fixed << std::setprecision(1) << bytes / (isLarge ? 0x1p30 : 0x1p20) << (isLarge ? " GiB" : " MiB");
  return text.str();
}

std::string diskTraffic(const Report& report) {
  const double written = statistic(report, "Scratch Bytes Written");
  const double read = statistic(report, "Scratch Bytes Read");
  if (written + read == 0) return {};
  return "Disk: " + bytesText(written) + " written to the scratch folder, and " + bytesText(read) + " read.\n";
}

}  // namespace

std::string summaryText(const Report& report, const Options& options, const RunRecord& run) {
  const auto shown = [&](double value) { return options.hertz ? hertzOf(value) : value; };
  const char* unit = options.hertz ? " Hz" : "";
  std::ostringstream text;
  if (options.model != nullptr) {
    text << "Model: " << options.model->description << ".\nAn eigenvalue is (2 pi f)^2 for a natural frequency f; "
         << "the default interval ends at " << options.model->highestHertz / 1000 << " kHz.\n";
  }
  for (const std::string& note : report.notes) text << "Note: " << note << '\n';

  text << std::setprecision(10) << (report.converged ? "Converged: " : "NOT CONVERGED: ")
       << counted(static_cast<long long>(report.eigenvalues.size()), nounFor(report, options.hertz));
  if (options.smallest || options.untilMass) {
    text << (hasLoadFactors(report) ? " from 0 upward" : " at the lower end of the spectrum");
  } else if (options.nearest) {
    text << " nearest to " << options.nearest->first << unit;
  } else if (options.above) {
    text << " above " << options.above->first << unit;
  } else if (options.below) {
    text << " below " << options.below->first << unit;
  } else {
    text << " in [" << shown(report.lower) << ", " << shown(report.upper) << "]" << unit;
  }
  if (report.certifiedCount < 0) {
    text << "; the count is not certified.\n";
  } else {
    text << "; inertia counts " << report.certifiedCount << ".\n";
  }

  if (hasLoadFactors(report)) text << smallestLoadFactors(report.eigenvalues);
  if (!report.eigenvalues.empty()) {
    text << "Range: " << shown(report.eigenvalues.front()) << " to " << shown(report.eigenvalues.back()) << unit
         << ". Worst residual: " << std::scientific << std::setprecision(1) << worstOf(report.residuals) << ".\n";
  }
  if (!run.massShares.empty()) {
    const auto [x, y, z] = run.massShares.back();
    text << "Effective mass of these modes: " << std::fixed << std::setprecision(1) << 100 * x << "% in x, " << 100 * y
         << "% in y, " << 100 * z << "% in z.\n";
  }
  text << diskTraffic(report);
  text << "Time: " << std::fixed << std::setprecision(2) << run.totalSeconds << " s for "
       << counted(run.size, "unknown") << " on " << counted(run.ranks, "rank") << ", by " << report.method << ".\n";
  return text.str();
}

}  // namespace RFDDES
