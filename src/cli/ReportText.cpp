#include "cli/ReportText.hpp"

#include "io/Hertz.hpp"
#include "io/write/ReportMembers.hpp"

namespace RFDDES {
namespace {

std::string files(const Options& options, const RunRecord& run) {
  return Json::object({{"a", textOrNull(options.aPath)},
                       {"m", textOrNull(options.mPath)},
                       {"params", textOrNull(options.parametersPath)},
                       {"start", textOrNull(options.startPath)},
                       {"values", textOrNull(options.valuesPath)},
                       {"vectors", textOrNull(options.vectorsPath)},
                       {"plot", textOrNull(options.plotPath)},
                       {"shapes", textOrNull(options.shapesPath)},
                       {"participation", textOrNull(options.participationPath)},
                       {"dofs", textOrNull(options.dofsPath)},
                       {"mesh", textOrNull(run.meshPath)},
                       {"nodes", textOrNull(options.nodesPath)}});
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
  const auto request = [](const char* name, const auto& given) -> std::string {
    return given ? Json::object({{name, Json::of(given->first)}, {"count", Json::of(given->second)}}) : "null";
  };
  const std::string shares = run.massShares.empty()
                                 ? "null"
                                 : Json::of(std::vector(run.massShares.back().begin(), run.massShares.back().end()));
  return reportJson(report, {{"files", files(options, run)},
                             {"size", Json::of(run.size)},
                             {"ranks", Json::of(run.ranks)},
                             {"interval_hertz", options.hertz ? Json::of(intervalInHertz(report, options)) : "null"},
                             {"smallest", options.smallest ? Json::of(*options.smallest) : "null"},
                             {"nearest", request("target", options.nearest)},
                             {"above", request("shift", options.above)},
                             {"below", request("shift", options.below)},
                             {"until_mass", options.untilMass ? Json::of(*options.untilMass) : "null"},
                             {"normalize", Json::of(options.scalesToLargest ? "max" : "mass")},
                             {"seconds", seconds(run)},
                             {"peak_memory_bytes", Json::of(run.peakMemoryBytes)},
                             {"effective_mass_shares", shares},
                             {"frequencies", options.hertz ? Json::of(hertzOf(report.eigenvalues)) : "null"}});
}

}  // namespace RFDDES
