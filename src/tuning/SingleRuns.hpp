// Where Lanczos gains from single precision. Accuracy::againstSingle() says whether that can serve.
//
// Only a definite factor stands rounding, so the shift lies below the spectrum, from where a pair takes 2.6 vectors
// instead of 1.45. Promoting a pair to double precision costs about two more. So single precision pays up to some
// hundred pairs, where the steps before Lanczos starts to converge are most of a run.
#pragma once

#include "pencil/SplitPencil.hpp"
#include "problem/Form.hpp"
#include "tuning/RunCosts.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// Whether the settings and the kind of problem leave it open: for any method, and for Lanczos.
bool allowsSingle(const SplitPencil& pencil, const Form& form, const Settings& settings);
bool considersSingle(const SplitPencil& pencil, const Form& form, const Settings& settings);

/// The factor that counting has left at an end of a subinterval.
enum class AtHand { none, exact, rounded };

inline AtHand kindOf(const ShiftedFactor* factor) {
  return factor == nullptr ? AtHand::none : factor->isRounded ? AtHand::rounded : AtHand::exact;
}

/// Whether it is the quickest way to so many of the lowest pairs.
bool singlePays(const PencilSize& pencil, long long pairs, AtHand factor);

}  // namespace RFDDES
