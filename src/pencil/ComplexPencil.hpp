// A Hermitian pencil with complex vectors, on top of the real pencil that stands for it.
//
// The real one orders its rows for elimination, which may part the two halves of an unknown. Here they are adjacent, as
// kernels/Field.hpp needs them. One complex vector z stands for the real ones z and i z, so there are half as many.
#pragma once

#include <optional>
#include <vector>

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

class ComplexPencil : public Pencil {
 public:
  /// Collective. Nothing unless the input is complex, M is definite, and each unknown has both parts on one rank. The
  /// real pencil must outlive the result.
  static std::optional<ComplexPencil> on(const RowPencil& input, const SplitPencil& real);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  [[nodiscard]] Attempt tryFactor(double shift) const override;
  /// x = (A - shift M)^-1 x, by a factor of the real pencil.
  void solve(const ShiftedFactor& factor, const View& x) const;

  /// The same vectors with the rows of the real pencil, and the reverse.
  [[nodiscard]] Dense toReal(const View& x) const { return selectRows(x, places_); }
  [[nodiscard]] Dense fromReal(const View& x) const { return selectRows(x, realRows_); }
  [[nodiscard]] Panels toReal(Panels vectors) const;
  [[nodiscard]] Panels fromReal(Panels vectors) const;
  /// The real pairs that complex ones stand for.
  [[nodiscard]] Modes doubled(Modes modes) const;

 private:
  ComplexPencil(const Pencil& real, std::vector<int> realRows);

  const Pencil& real_;
  std::vector<int> realRows_;  ///< For each row here.
  std::vector<int> places_;    ///< The reverse.
};

}  // namespace RFDDES
