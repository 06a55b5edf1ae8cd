// Which methods can take a subinterval, and which of them the cost model prefers. Both choices are collective.
#pragma once

#include "accuracy/Accuracy.hpp"
#include "pencil/SplitPencil.hpp"
#include "shifts/Subinterval.hpp"
#include "support/Monitor.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// By what factor the load factors in one subinterval may differ.
double widestLoadRatio(const Settings& settings, double massGrowth);

/// Whether the owner of the shifts may round factors.
bool mayRound(const SplitPencil& pencil, const Form& form, const Accuracy& accuracy, const Settings& settings);

/// The method for the eigenpairs of some subintervals, which ascend.
Choice chooseMethod(const SplitPencil& pencil, const Form& form, const std::vector<Subinterval>& subintervals,
                    const Accuracy& accuracy, const Settings& settings);

/// The same for one subinterval. Where that method would gain nothing, it is Lanczos on the whole pencil, with a note.
/// Its vectors will be made orthogonal to so many `others`.
Choice chooseMethod(const SplitPencil& pencil, const Form& form, const Subinterval& subinterval, long long others,
                    const Accuracy& accuracy, const Settings& settings, Monitor& monitor);

}  // namespace RFDDES
