// Joins the slices of a spectrum into one answer, in the caller's distribution and units.
#pragma once

#include <functional>
#include <vector>

#include "kernels/Random.hpp"
#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Where the eigenvectors go.
struct Delivery {
  /// Gets a block with one row for each vector, or two for a complex one, to fill.
  using Fill = std::function<void(const View&)>;

  Keeps keeps = Keeps::values;
  /// Collective. Makes room for the vectors of these values, and calls `fill` on it.
  std::function<void(const std::vector<double>& values, const Fill& fill)> deliver;
  /// The caller keeps only some rows, and so never multiplies the vectors of two slices.
  bool keepsRows = false;
};

/// Every call is collective.
class Answer {
 public:
  /// `joins` says whether the vectors must still be made orthogonal: to those of other slices, or to auxiliary ones. It
  /// empties the answer in the report.
  Answer(const Problem& problem, const Accuracy& accuracy, const Delivery& delivery, bool joins, Report& report);

  /// Takes the next slice up the spectrum.
  void add(Slice slice);
  /// After the last slice, joins those that wait for the end. Returns false if they were accurate and are no longer.
  bool joinHeld();
  [[nodiscard]] bool hasFailed() const;
  /// Forgets them, so that all can be added again.
  void dropHeld();
  /// After joinHeld().
  void finish();

 private:
  /// The pencil before null vectors were held.
  [[nodiscard]] InputRows posed() const { return problem_.posed(); }
  void record(const Slice& slice);
  /// Joins the slices from zero outward. A vector can spare a part along those of smaller eigenvalues, but a part along
  /// those of far larger ones would swamp its residual.
  void joinOutward();
  /// Slices are solved apart, so their vectors are orthogonal only as far as they are accurate.
  void join(Slice& slice, std::vector<Block> earlier);
  [[nodiscard]] double overlapLimit() const;
  void remeasure(Slice& slice) const;
  void deliver(std::vector<Slice>& slices) const;

  const Problem& problem_;
  const RowPencil& input_;
  const Accuracy& accuracy_;
  const Delivery& delivery_;
  bool joins_;
  Report& report_;
  std::vector<Slice> held_;
  bool hasDropped_ = false;  ///< Some vectors are gone, and the next slice cannot meet them.
  Dense sketch_;             ///< Random sums of all vectors so far, which stand in for those no longer held.
  Random random_{0, 0};
};

}  // namespace RFDDES
