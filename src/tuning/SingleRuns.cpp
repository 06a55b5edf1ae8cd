#include "tuning/SingleRuns.hpp"

#include <algorithm>

namespace RFDDES {

bool allowsSingle(const SplitPencil& pencil, const Form& form, const Settings& settings) {
  const bool isPlain = !form.buckling && !pencil.given && pencil.decomposition.parts() > 0;
  return isPlain && settings.refine && settings.single.value_or(!isSmall(pencil));
}

bool considersSingle(const SplitPencil& pencil, const Form& form, const Settings& settings) {
  const bool isLanczos = settings.method == Method::automatic || settings.method == Method::shiftInvert;
  return isLanczos && allowsSingle(pencil, form, settings);
}

bool singlePays(const PencilSize& pencil, long long pairs, AtHand factor) {
  constexpr double eachRow = 2000;  // The products of a promotion with A and M.
  constexpr double eachPair = 3;    // On each row, for its Rayleigh-Ritz.
  const auto count = static_cast<double>(pairs);
  const double promotion =
      count / (pencil.complex ? 2 : 1) * (pencil.solveFlops / 2 + pencil.rows * (eachRow + eachPair * count));
  const double fromEnd = runCost(pencil, pairs, Aim::end);
  const double inSingle = fromEnd / 2 + promotion + (factor == AtHand::rounded ? 0 : factorCost(pencil));
  const double fromInside = runCost(pencil, pairs, Aim::bottom) + factorCost(pencil);
  return inSingle < std::min(factor == AtHand::exact ? fromEnd : infinity, fromInside);
}

}  // namespace RFDDES
