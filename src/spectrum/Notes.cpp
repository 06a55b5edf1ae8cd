#include "spectrum/Notes.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace RFDDES {

void noteHeldRows(const RowPencil& input, Monitor& monitor) {
  const long long count = input.comm.total(length(input.held)) / input.form.copies();
  monitor.statistic("Common Null Vectors", count);
  if (count == 0) return;
  constexpr long long mostNamed = 5;
  std::string rows;
  double last = -infinity;
  for (long long k = 0; k < std::min(count, mostNamed); ++k) {
    double next = infinity;
    for (const int i : input.held) {
      if (const auto name = static_cast<double>(input.names[i]); name > last) next = std::min(next, name);
    }
    last = input.comm.min(next);
    if (last < infinity) rows += text(k > 0 ? ", " : "", static_cast<long long>(last));
  }
  monitor.note(text(input.form.buckling ? "K and G have " : "A and M have ", count, " common null vector",
                    count > 1 ? "s" : "",
                    input.form.buckling ? ", with no stiffness of either kind and so with no load factor. Row"
                                        : ", with neither stiffness nor mass and so with no eigenvalue. Row",
                    count > 1 ? "s " : " ", rows, count > mostNamed ? " and others" : "", count > 1 ? " were" : " was",
                    " held at zero instead. Unless that is intended, look there for an unused unknown, a loose part "
                    "or a redundant constraint."));
}

void describe(Problem& problem, Monitor& monitor) {
  const Form& form = problem.input().form;
  const Decomposition& decomposition = problem.pencil().decomposition;
  monitor.parameter("Subdomains", static_cast<long long>(decomposition.parts()));
  monitor.statistic("Size", (problem.pencil().size - form.constraints) / form.copies());
  monitor.statistic("Interface Size", static_cast<long long>(decomposition.interface.size));
  monitor.statistic("Schur Solver Size", static_cast<long long>(decomposition.interface.sharedSize));
  monitor.statistic("Factor Flops", decomposition.factorFlops);
  monitor.statistic("Factor Entries", decomposition.factorEntries);
  monitor.statistic("Factorisations", problem.shifts().tally.factorisations);
  monitor.statistic("Most Factors Alive", problem.shifts().tally.mostAlive);
  if (!decomposition.store) return;
  ScratchFile& file = *decomposition.store->file();
  monitor.statistic("Scratch Bytes Written", decomposition.comm.total(file.bytesWritten.exchange(0)));
  monitor.statistic("Scratch Bytes Read", decomposition.comm.total(file.bytesRead.exchange(0)));
}

void noteUnusedSchurSolver(const Settings& settings, Monitor& monitor) {
  const std::string& method = monitor.report().method;
  const bool isUsed =
      method == nameOf(Method::rfDdes) || (method == nameOf(Method::rfKrylov) && settings.schurSolver != iterativeName);
  if (settings.schurSolver == mumpsName || isUsed) return;
  monitor.note(text("The method ", method, " has no use for the Schur solver ", settings.schurSolver, "."));
}

void noteHeldError(const Slice& slice, const Accuracy& accuracy, const RowPencil& input, Monitor& monitor) {
  const auto isUncertain = [&](int j) {
    const Quality& quality = slice.qualities[j];
    const double value = std::abs(slice.modes.values[j]);
    return quality.heldError > accuracy.promisedError() * value + Accuracy::levelOf(quality.rounding);
  };
  if (std::none_of(slice.wanted.begin(), slice.wanted.end(), isUncertain)) return;
  monitor.note(text(std::setprecision(1), "The common null vectors are null only to the rounding of the entries, ",
                    input.scales.entryError,
                    ". That leaves the eigenvalues less certain than the tolerance: see their error "
                    "estimates. If the entries are exact, or for more accuracy, give more digits."));
}

void noteLastLoad(const std::optional<double>& load, const RowPencil& input, Monitor& monitor) {
  if (!load) return;
  monitor.note(text(std::setprecision(2), "The count ends at the load ", *load / input.valueUnit,
                    ". Any load factor beyond is too near infinity to be counted, since G is singular or nearly so."));
}

void noteCrowdedEnd(Monitor& monitor) {
  monitor.note(
      "Eigenvalues crowd too closely at an end of the interval to be counted. So those beyond it were "
      "computed too, and left out by their values.");
}

void noteJustBelow(const Subinterval& subinterval, const RowPencil& input, Monitor& monitor) {
  const long long count = std::max(0LL, subinterval.count()) / input.form.copies();
  monitor.statistic("Eigenvalues Just Below Zero", count);
  if (count == 0) return;
  monitor.note(text(std::setprecision(2), count, count == 1 ? " eigenvalue lies" : " eigenvalues lie",
                    " just below 0, above ", input.callersValue(subinterval.lower.shift),
                    ". Rounding puts rigid modes there. To include them, start the interval below 0."));
}

void noteOverlap(const Accuracy& accuracy, Monitor& monitor) {
  const double overlap = monitor.report().orthogonality;
  if (overlap <= accuracy.promisedOverlap()) return;
  monitor.note(text(std::setprecision(2), "Only some rows were kept, so distant modes were not made orthogonal to ",
                    "each other. They overlap by up to ", overlap, "."));
}

void noteOutsiders(const Accuracy& accuracy, Monitor& monitor) {
  const Report& report = monitor.report();
  const std::vector<double>& values = report.eigenvalues;
  if (values.empty()) return;
  const double excess = std::max(report.lower - values.front(), values.back() - report.upper);
  if (excess <= accuracy.promisedError() * std::max(-values.front(), values.back())) return;
  monitor.note(text(std::setprecision(2), "Eigenvalues up to ", excess,
                    " outside the interval are included, since rounding leaves it open on which side they are."));
}

}  // namespace RFDDES
