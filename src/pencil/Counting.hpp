// Locates and counts eigenvalues by Sylvester's law of inertia. Every function is collective.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// The part of the spectrum that is computed. It is a little wider than the interval that was asked for, so that no
/// eigenvalue is within rounding of its ends and its count is exact.
struct Window {
  Checkpoint lower;
  Checkpoint upper;
  /// The factor that counted at the lower end, if that is clear below a spectrum that starts near zero.
  mutable std::shared_ptr<ShiftedFactor> lowerFactor = nullptr;

  [[nodiscard]] long long count() const { return upper.below - lower.below; }
  /// The same for the interior block of one subdomain.
  [[nodiscard]] int interiorCount(int subdomain) const {
    return std::max(0, upper.interiorBelow[subdomain] - lower.interiorBelow[subdomain]);
  }
  [[nodiscard]] double width() const { return upper.shift - lower.shift; }
  [[nodiscard]] double centre() const { return lower.shift + width() / 2; }
  [[nodiscard]] bool contains(double value) const { return value > lower.shift && value < upper.shift; }
  /// Hands the factor to the one stage that can use it, or frees it.
  std::shared_ptr<ShiftedFactor> takeLowerFactor() const { return std::exchange(lowerFactor, nullptr); }
};

/// A window with every finite eigenvalue of the closed interval, and not much empty space. An end may be infinite.
Window windowAround(const Pencil& pencil, double lower, double upper);

/// A window from below the spectrum to not far beyond its `count` smallest eigenvalues. Throws InputError if the pencil
/// has fewer finite ones.
Window windowOfSmallest(const Pencil& pencil, long long count);

/// Whether no eigenvalue is negative beyond rounding. With a singular M it may say no all the same.
bool isSemidefinite(const Pencil& pencil);

/// A loose window with all finite eigenvalues. Throws InputError if there are fewer than `least`.
Window wholeSpectrum(const Pencil& pencil, long long least);

/// A window with the eigenvalues whose places are from `first` to before `last`, and few more. The place of an
/// eigenvalue is the count just below it.
Window windowOfPlaces(const Pencil& pencil, const Window& spectrum, long long first, long long last);

/// The place of the lowest among the `count` eigenvalues of smallest magnitude. Of two magnitudes that agree to ten
/// digits, either may count as the smaller.
long long firstOfSmallestMagnitudes(const Pencil& pencil, const Window& spectrum, long long count);

/// A window with the `count` finite eigenvalues nearest to a value, or with all, and few more. `radius` is a first
/// guess.
Window windowOfNearest(const Pencil& pencil, double value, long long count, double radius);

/// The narrowest window with the eigenvalues in the closed interval or within rounding of it.
Window exactWindow(const Pencil& pencil, double lower, double upper);

/// Cuts a window into at most `count` windows with about as many eigenvalues each. No cluster is cut.
std::vector<Window> slicesOf(const Pencil& pencil, const Window& window, int count);

}  // namespace RFDDES
