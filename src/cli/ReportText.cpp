#include "cli/ReportText.hpp"

#include <variant>

#include "io/Hertz.hpp"
#include "io/write/Json.hpp"

namespace RFDDES {
namespace {

/// Rises when a member is removed or changes its meaning, not when one is added.
constexpr int formatVersion = 1;

std::string textOrNull(const std::string& text) {
  return text.empty() ? "null" : Json::of(text);
}

template <class T>
std::string namedValues(const std::vector<std::pair<std::string, T>>& values) {
  Json::Members members;
  for (const auto& [name, value] : values) {
    members.emplace_back(name, std::visit([](const auto& held) { return Json::of(held); }, Report::Value(value)));
  }
  return Json::object(members);
}

std::string files(const Options& options) {
  return Json::object({{"a", textOrNull(options.aPath)},
                       {"m", textOrNull(options.mPath)},
                       {"params", textOrNull(options.parametersPath)},
                       {"values", textOrNull(options.valuesPath)},
                       {"vectors", textOrNull(options.vectorsPath)},
                       {"plot", textOrNull(options.plotPath)}});
}

std::vector<double> intervalInHertz(const Report& report, const Options& options) {
  if (options.interval) return {options.interval->first, options.interval->second};
  return {hertzOf(report.lower), hertzOf(report.upper)};
}

std::string seconds(const RunRecord& run) {
  return Json::object({{"read", Json::of(run.readSeconds)},
                       {"solve", Json::of(run.solveSeconds)},
                       {"write", Json::of(run.writeSeconds)},
                       {"total", Json::of(run.totalSeconds)}});
}

}  // namespace

std::string reportText(const Report& report, const Options& options, const RunRecord& run) {
  const Json::Members members{{"format_version", Json::of(formatVersion)},
                              {"rfddes_version", Json::of(RFDDES_VERSION)},
                              {"converged", Json::of(report.converged)},
                              {"reason", textOrNull(report.reason)},
                              {"method", Json::of(report.method)},
                              {"files", files(options)},
                              {"size", Json::of(run.size)},
                              {"ranks", Json::of(run.ranks)},
                              {"interval", Json::of(std::vector{report.lower, report.upper})},
                              {"interval_hertz", options.hertz ? Json::of(intervalInHertz(report, options)) : "null"},
                              {"smallest", options.smallest ? Json::of(*options.smallest) : "null"},
                              {"nearest", options.nearest ? Json::object({{"target", Json::of(options.nearest->first)},
                                                                          {"count", Json::of(options.nearest->second)}})
                                                          : "null"},
                              {"certified_count", report.certifiedCount < 0 ? "null" : Json::of(report.certifiedCount)},
                              {"count", Json::of(static_cast<long long>(report.eigenvalues.size()))},
                              {"iterations", Json::of(report.iterations)},
                              {"orthogonality", Json::of(report.orthogonality)},
                              {"parameters", namedValues(report.parameters)},
                              {"statistics", namedValues(report.statistics)},
                              {"notes", Json::of(report.notes)},
                              {"seconds", seconds(run)},
                              {"phases", namedValues(report.phases)},
                              {"flops", namedValues(report.flops)},
                              {"peak_memory_bytes", Json::of(run.peakMemoryBytes)},
                              {"eigenvalues", Json::of(report.eigenvalues)},
                              {"frequencies", options.hertz ? Json::of(hertzOf(report.eigenvalues)) : "null"},
                              {"residuals", Json::of(report.residuals)},
                              {"error_estimates", Json::of(report.errorEstimates)}};
  return Json::object(members) + "\n";
}

}  // namespace RFDDES
