// The filtered resolvent 2 Re sum of omega (A - zeta M)^-1, and its interface block F = 2 Re sum of omega S(zeta)^-1.
#pragma once

#include <memory>
#include <vector>

#include "filter/RationalFilter.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Every call is collective.
class FilteredResolvent {
 public:
  using Keep = SplitFactor<Complex>::Keep;

  /// Factors the pencil at every pole. Throws UnstableDecomposition.
  FilteredResolvent(const SplitPencil& pencil, RationalFilter filter, Keep keep);

  /// Applies F to the interface rows of this rank if only the interface was kept, and else the filtered resolvent to
  /// all its rows.
  [[nodiscard]] Dense apply(const View& x) const;

 private:
  RationalFilter filter_;
  Keep keep_;
  std::vector<std::unique_ptr<SplitFactor<Complex>>> factors_;
};

}  // namespace RFDDES
