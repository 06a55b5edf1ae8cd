// A model taken through the solver's first stages, for testing the later ones.
#pragma once

#include <memory>

#include "common/Models.hpp"
#include "pencil/SplitPencil.hpp"
#include "shifts/Shifts.hpp"

namespace RFDDES::Test {

class Stage {
 public:
  /// Collective over all ranks.
  Stage(const Model& original, int parts);

  /// The rows of this rank, in the order of the decomposition, from all rows in the order of the model.
  [[nodiscard]] Dense scattered(const View& all) const { return selectRows(all, numbers_); }
  /// Collective. The other way.
  [[nodiscard]] Dense gathered(const View& local) const;
  /// The model's numbers of the interface unknowns on this rank, and on all.
  [[nodiscard]] std::vector<int> ownInterface() const;
  [[nodiscard]] std::vector<int> wholeInterface() const;
  [[nodiscard]] std::vector<int> interiorOf(const Subdomain& subdomain) const;

  RowPencil input;
  SplitPencil pencil;
  mutable Shifts shifts{pencil};
  Model model;  ///< In the solver's units.

 private:
  std::vector<int> numbers_;
};

}  // namespace RFDDES::Test
