#include "interface/FilteredResolvent.hpp"

namespace RFDDES {

FilteredResolvent::FilteredResolvent(const SplitPencil& pencil, RationalFilter filter, Keep keep)
    : filter_(std::move(filter)), keep_(keep) {
  for (const RationalFilter::Node& node : filter_.nodes) {
    const Combination<Complex> shifted{1.0, -node.pole};
    factors_.push_back(std::make_unique<SplitFactor<Complex>>(pencil.decomposition, pencil.shared, shifted, keep));
    if (!factors_.back()->regular()) throw UnstableDecomposition();
  }
}

Dense FilteredResolvent::apply(const View& x) const {
  Dense result = zeros(x.rows, x.columns);
  const Dense work(x.rows, 2 * x.columns);
  const View real = work.columnRange(0, x.columns);
  const View imaginary = work.columnRange(x.columns, x.columns);
  for (std::size_t l = 0; l < factors_.size(); ++l) {
    copy(x, real);
    fill(imaginary, 0);
    if (keep_ == Keep::everything) {
      factors_[l]->solve(work);
    } else {
      factors_[l]->solveInterface(work);
    }
    add(2 * filter_.nodes[l].weight.real(), real, result);
    add(-2 * filter_.nodes[l].weight.imag(), imaginary, result);
  }
  return result;
}

}  // namespace RFDDES
