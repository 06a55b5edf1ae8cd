#include "spectrum/Planning.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "support/Machine.hpp"

namespace RFDDES {
namespace {

/// The basis of a subdomain takes two or three vectors for each local eigenvalue in the window or just below it, and
/// costs the cube of their number. Null spaces bring that about, and so do multipliers, which lie on the interface and
/// leave the subdomains unconstrained.
bool swampsASubdomain(const SplitPencil& pencil, const Window& window) {
  constexpr int alwaysCheap = 400;
  constexpr int leastReduction = 5;
  const std::vector<Subdomain>& subdomains = pencil.decomposition.subdomains;
  const auto tooManyAbove = [&](const std::vector<int>& below) {
    bool found = false;
    for (int j = 0; j < length(subdomains); ++j) {
      const int count = window.upper.interiorBelow[j] - below[j];
      found = found || count > std::max(alwaysCheap, subdomains[j].interior / leastReduction);
    }
    return pencil.comm.any(found);
  };
  return tooManyAbove(std::vector<int>(subdomains.size(), 0)) &&
         tooManyAbove(interiorNegatives(pencil.decomposition, window.lower.shift - 0.137 * window.width()));
}

/// Why a method other than Lanczos on the whole pencil would gain nothing in a window; null if it may.
const char* obstacle(Method method, const SplitPencil& pencil, const Window& window, const Settings& settings) {
  if (!window.isWhole()) return "only a part of a cluster is wanted";
  if (pencil.feelsMassNoise(std::max(-window.lower.shift, window.upper.shift))) {
    return "the eigenvalues are so large that rounding in M would disturb it";
  }
  const bool adapts = method == Method::rfDdes && settings.refine && !settings.localEigenvectors;
  return adapts && swampsASubdomain(pencil, window) ? "a subdomain has too many eigenvalues to be reduced" : nullptr;
}

}  // namespace

int chooseSubdomains(const RowPencil& pencil, const Settings& settings) {
  if (settings.subdomains) return std::min(*settings.subdomains, pencil.size());
  // About this many keep a panel of vectors in the cache, and balance the interior work against the interface work.
  constexpr double unknownsEach = 4000;
  const int ranks = std::max(2, pencil.comm.size());
  const double each = std::round(pencil.size() / unknownsEach / ranks);
  return std::min(pencil.size(), ranks * std::max(1, static_cast<int>(each)));
}

bool separatesWell(const RowPencil& pencil, const Separator& separator) {
  const auto total = [&](Separator::Role role) {
    return static_cast<double>(pencil.comm.total(std::count(separator.role.begin(), separator.role.end(), role)));
  };
  constexpr double alwaysCheap = 2000;
  const double pivoted = total(Separator::pivoted);
  const double interface = pivoted + total(Separator::interface);
  const auto entries = static_cast<double>(pencil.comm.total(pencil.matrices.stiffness.entries()));
  return interface < std::max(alwaysCheap, 0.35 * pencil.size()) &&
         pivoted < std::max(alwaysCheap / 2, 5 * std::sqrt(entries));
}

Method chooseMethod(const SplitPencil& pencil, long long count, const Settings& settings) {
  const bool decomposed = pencil.decomposition.parts() > 0;
  if (settings.method == Method::rfKrylov) return settings.method;
  if (!decomposed) return Method::shiftInvert;
  if (settings.method != Method::automatic) return settings.method;
  const bool tunesRfDdes = settings.quadratureNodes || settings.expansionOrder || settings.localEigenvectors ||
                           settings.shift || settings.interfaceTolerance || settings.quadratureGroups ||
                           settings.recursion.value_or(false) || settings.schurSolver != mumpsName || !settings.refine;
  if (tunesRfDdes) return Method::rfDdes;

  // Operations for each row that the methods do not share. RF-DDES pays for more factorisations and for the local
  // bases; Lanczos for three solves and the orthogonalisation of three vectors for each pair.
  const auto rows = static_cast<double>(pencil.size);
  const auto pairs = static_cast<double>(count);
  const double factorisation = pencil.factorFlops / rows;
  const double localSize = 100 + 8 * pairs / pencil.decomposition.parts();
  const double rfDdes = 7 * factorisation + 14 * square(localSize);
  const double lanczos = pairs * (12 * pencil.decomposition.factorEntries / rows + 20 * std::min(pairs, 160.0));
  // Beyond this the separators are those of a solid, whose subdomains have too many boundary directions to gain.
  constexpr double solid = 4e5;
  return factorisation < solid && rfDdes < lanczos ? Method::rfDdes : Method::shiftInvert;
}

Method chooseMethod(const SplitPencil& pencil, const Window& window, const Settings& settings, Monitor& monitor) {
  const Method chosen = chooseMethod(pencil, window.count(), settings);
  const char* reason = chosen == Method::shiftInvert ? nullptr : obstacle(chosen, pencil, window, settings);
  if (reason == nullptr) return chosen;
  monitor.note(text("Shift-and-invert Lanczos ran instead of ", nameOf(chosen), " where ", reason, "."));
  return Method::shiftInvert;
}

Slicing chooseSlicing(const SplitPencil& pencil, long long count, Method method, bool holdsAll,
                      const Settings& settings) {
  const Comm& comm = pencil.comm;
  const double limit = comm.memoryBudget();
  const double vectorBytes = sizeof(double) * comm.max(pencil.rows());
  // A real and a complex factorisation; and while a slice is solved, about three more vectors for each of its pairs.
  const double factorBytes = 3 * sizeof(double) * pencil.decomposition.factorEntries / comm.size();
  constexpr double workVectors = 3;
  constexpr double shortestSlice = 32;
  const auto pairs = static_cast<double>(count);
  const double held = factorBytes + (holdsAll ? pairs * vectorBytes : 0);
  const double least = held + workVectors * std::min(pairs, shortestSlice) * vectorBytes;
  if (least > limit) {
    throw TooLargeError(text(std::setprecision(3), "The interval holds ", count,
                             " eigenvalues. Solving for them needs about ", least / gibibyte,
                             " GiB of memory on each rank, and there are ", limit / gibibyte,
                             " GiB. Use a shorter interval or more nodes",
                             holdsAll ? ", or ask for the values only or for the vectors slice by slice." : "."));
  }

  // A rank with few rows waits more than it works. Such ranks do better with a copy of the pencil and a slice each.
  constexpr double rowsForOneRank = 20000;
  constexpr double shortestGroupSlice = 150;
  const double spare = std::min(comm.size() / std::ceil(static_cast<double>(pencil.size) / rowsForOneRank),
                                settings.slices ? *settings.slices : pairs / shortestGroupSlice);
  const bool fits = held + spare * factorBytes + workVectors * pairs * vectorBytes < limit;
  // The copies would lack the held rows, in which the residuals must be measured too.
  const int groups =
      pencil.given
          ? 1
          : std::min(comm.size(), settings.sliceGroups.value_or(fits ? std::max(1, static_cast<int>(spare)) : 1));
  if (settings.slices) return {*settings.slices, groups};

  // Beyond some dozens of pairs for each subdomain, the local bases cost more than factoring for another slice.
  double longest = method == Method::rfDdes     ? std::clamp(24.0 * pencil.decomposition.parts(), 600.0, 2000.0)
                   : method == Method::rfKrylov ? 400
                                                : infinity;
  if (!holdsAll) longest = std::min(longest, 500.0);
  longest = std::min(longest, std::max(shortestSlice, (limit - held) / (workVectors * vectorBytes)));
  return {groups * static_cast<int>(std::max(1.0, std::ceil(pairs / longest / groups))), groups};
}

}  // namespace RFDDES
