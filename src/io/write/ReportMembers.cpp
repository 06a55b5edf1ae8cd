#include "io/write/ReportMembers.hpp"

#include <variant>

namespace RFDDES {
namespace {

/// Rises when a member is removed or changes its meaning, not when one is added.
constexpr int formatVersion = 1;

template <class T>
std::string namedValues(const std::vector<std::pair<std::string, T>>& values) {
  Json::Members members;
  for (const auto& [name, value] : values) {
    members.emplace_back(name, std::visit([](const auto& held) { return Json::of(held); }, Report::Value(value)));
  }
  return Json::object(members);
}

}  // namespace

std::string textOrNull(const std::string& text) {
  return text.empty() ? "null" : Json::of(text);
}

std::string reportJson(const Report& report, const Json::Members& more) {
  Json::Members members{{"format_version", Json::of(formatVersion)},
                        {"rfddes_version", Json::of(RFDDES_VERSION)},
                        {"converged", Json::of(report.converged)},
                        {"reason", textOrNull(report.reason)},
                        {"method", Json::of(report.method)},
                        {"interval", Json::of(std::vector{report.lower, report.upper})},
                        {"certified_count", report.certifiedCount < 0 ? "null" : Json::of(report.certifiedCount)},
                        {"count", Json::of(static_cast<long long>(report.eigenvalues.size()))},
                        {"iterations", Json::of(report.iterations)},
                        {"orthogonality", Json::of(report.orthogonality)},
                        {"parameters", namedValues(report.parameters)},
                        {"statistics", namedValues(report.statistics)},
                        {"notes", Json::of(report.notes)},
                        {"phases", namedValues(report.phases)},
                        {"flops", namedValues(report.flops)}};
  members.insert(members.end(), more.begin(), more.end());
  members.insert(members.end(), {{"eigenvalues", Json::of(report.eigenvalues)},
                                 {"residuals", Json::of(report.residuals)},
                                 {"error_estimates", Json::of(report.errorEstimates)}});
  return Json::object(members) + "\n";
}

}  // namespace RFDDES
