#include "modal/Normalisation.hpp"

#include <cmath>

namespace RFDDES {

UnitScale scaleToLargest(ShapeParts& parts, const NodeValues& values) {
  const auto larger = [&](double best, std::size_t k) {
    const double value = parts.size() == 1 ? parts[0][k] : std::hypot(parts[0][k], parts[1][k]);
    return std::abs(value) > std::abs(best) ? value : best;
  };
  double translation = 0;
  for (const long long k : values.translations) translation = k < 0 ? translation : larger(translation, k);
  double any = 0;
  for (std::size_t k = 0; k < parts[0].size(); ++k) any = larger(any, k);
  // Translations below this share of the largest value are the errors of a converged vector, and no motion.
  constexpr double resting = 1e-6;
  const bool translates = std::abs(translation) > resting * std::abs(any);
  const UnitScale scale{translates ? translation : any == 0 ? 1 : any, translates};
  for (std::vector<double>& part : parts) {
    for (double& value : part) value /= scale.largest;
  }
  return scale;
}

}  // namespace RFDDES
