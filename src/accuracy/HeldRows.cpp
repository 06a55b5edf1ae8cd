#include "accuracy/HeldRows.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {

void measureReactions(const SplitPencil& pencil, const View& x, const double* values, const View& step, double shift,
                      std::vector<Quality>& qualities) {
  const GivenPencil& given = *pencil.given;
  const auto onInput = [&](const View& block) {
    Dense moved(given.rows(), block.columns);
    pencil.decomposition.toInput.fetch(block, moved);
    return moved;
  };
  const auto inHeldRows = [&](const Mix& mix, const View& block) {
    const Dense image(block.rows, block.columns);
    given.apply(mix, block, image);
    return selectRows(image, given.nullRows);
  };
  // The step takes up the residual of all other rows, which a null vector would pass on to its held one.
  const Dense vectors = onInput(x);
  const Dense reactions = inHeldRows(massOnly, vectors);
  scaleColumns(reactions, {values, values + x.columns});
  add(-1, inHeldRows(stiffnessOnly, vectors), reactions);
  add(1, inHeldRows(Mix::shifted(shift), onInput(step)), reactions);

  const RowScales& rows = given.rowScales;
  std::vector<double> sums = joined<double>(
      {columnDots(vectors, vectors, rows.stiffness.data()), columnDots(vectors, vectors, rows.mass.data())});
  given.comm.sum(sums);
  for (int j = 0; j < x.columns; ++j) {
    const double reach = std::max(std::abs(values[j]), std::abs(shift));
    const double size = sums[j] + reach * sums[x.columns + j];
    double largest = 0;
    for (int k = 0; k < reactions.rows; ++k) {
      const int i = given.nullRows[k];
      const double weight = rows.stiffness[i] + reach * rows.mass[i];
      if (weight > 0) largest = std::max(largest, std::abs(reactions(k, j)) / std::sqrt(weight));
    }
    // Releasing a row that is as soft as its reaction is small would move the eigenvalue by this.
    const double move = given.comm.max(largest) * std::sqrt(size);
    qualities[j].heldError = std::min(move, given.reactionError * size);
    qualities[j].error += move - qualities[j].heldError;
  }
}

}  // namespace RFDDES
