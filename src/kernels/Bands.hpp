// Combines long vectors by a matrix whose columns each have a limited range of entries that matter.
#pragma once

#include "kernels/Field.hpp"

namespace RFDDES {

/// Of coefficients, in magnitude.
struct Significance {
  double negligible = 0;  ///< Up to this, one may be left out,
  double slight = 0;      ///< and up to this, its term may be computed in single precision.
};

/// Replaces the vectors by their combinations, one for each column of `coefficients`. Neighbouring columns should have
/// their significant entries in the same rows.
template <class T>
void transform(Field field, PanelsOf<T>& vectors, const View& coefficients, const Significance& significance = {});

}  // namespace RFDDES
