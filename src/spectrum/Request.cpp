#include "spectrum/Request.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"

namespace RFDDES {

Request Request::inTermsOf(const RowPencil& input) const {
  Request ours = *this;
  ours.form = input.form;
  for (double* value : {&ours.lower, &ours.upper, &ours.target}) *value = input.inOurUnits(*value);
  // No pencil has this many, and the product must not overflow.
  constexpr long long beyondAnySize = 1LL << 61;
  if (count) ours.count = std::min(*count, beyondAnySize) * input.form.copies();
  return ours;
}

void Request::require(long long available) const {
  if (count.value() <= available) return;
  throw InputError(text(count.value() / form.copies(), " eigenvalues were asked for, but the pencil has only ",
                        std::max(0LL, available) / form.copies(), " finite ones",
                        side == 0  ? "."
                        : side > 0 ? " above the shift."
                                   : " below the shift.",
                        form.buckling ? " Load factors that are too near infinity to be counted are left out." : ""));
}

}  // namespace RFDDES
