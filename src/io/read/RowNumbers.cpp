#include "io/read/RowNumbers.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "io/read/Limits.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// A file that ends at the end of a line looks whole, but a stiffness would have a diagonal in its last row. Only
/// multipliers have none, and they have no mass either.
void refuseIfCut(const LooseMatrix& a, const LooseMatrix* m, long long lastKey) {
  if (!a.mayBeCut || a.lastDiagonal == LooseMatrix::noKey || a.lastDiagonal == lastKey) return;
  if (m != nullptr && m->largestKey <= a.lastDiagonal) return;
  throw InputError(a.name + ": the file seems to be cut short, since it lacks the diagonal entry " +
                   a.position({lastKey, lastKey, 0, 0}) +
                   " of the last row. If it is whole, add that entry with the value 0.");
}

}  // namespace

RowNumbers::RowNumbers(const LooseMatrix* a, const LooseMatrix* m, int statedSize, bool statedFromZero)
    : size_(statedSize) {
  std::vector<const LooseMatrix*> matrices;
  for (const LooseMatrix* matrix : {a, m}) {
    if (matrix != nullptr) matrices.push_back(matrix);
  }
  if (matrices.empty()) return;
  const auto labelled =
      std::find_if(matrices.begin(), matrices.end(), [](const auto* matrix) { return matrix->labelled; });
  if (labelled != matrices.end() && (statedSize > 0 || matrices.front()->labelled != matrices.back()->labelled)) {
    throw InputError((*labelled)->name +
                     ": this matrix calls its rows by node and direction, and the other by number, so "
                     "they cannot be matched. Export both in one format.");
  }
  labelled != matrices.end() ? numberLabels(matrices) : numberIndices(matrices, statedFromZero);
  if (a != nullptr && size_ < a->announced)
    throw InputError(a->shortfall() +
                     " If it is not cut short, put another card after it, such as ENDDATA at the end of the deck.");
  if (size_ == 0) throw InputError(matrices.front()->name + ": the matrix has no rows.");
  if (a != nullptr) refuseIfCut(*a, m, keys_.empty() ? size_ - 1 + baseOf(*a) : keys_.back());
}

void RowNumbers::numberLabels(const std::vector<const LooseMatrix*>& matrices) {
  for (const LooseMatrix* matrix : matrices) keys_.insert(keys_.end(), matrix->keys.begin(), matrix->keys.end());
  std::sort(keys_.begin(), keys_.end());
  keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
  if (keys_.size() > Limits::rows)
    throw InputError(text(matrices.front()->name, ": the size is above the limit of ", Limits::rows, " rows."));
  size_ = length(keys_);
}

void RowNumbers::numberIndices(const std::vector<const LooseMatrix*>& matrices, bool statedFromZero) {
  const bool isInMemory = size_ > 0;
  long long stated = size_;
  long long entries = 0;
  bool fromZero = statedFromZero;
  for (const LooseMatrix* matrix : matrices) {
    fromZero = fromZero || matrix->base == 0;
    if (matrix->leastKey == 0 && !matrix->base) base_ = 0;
    if (matrix->size && stated > 0 && matrix->size != stated) {
      throw InputError(
          text(matrix->name, ": the matrix has ", *matrix->size, " rows, but the other has the size ", stated, "."));
    }
    stated = matrix->size.value_or(stated);
    entries += matrix->entries;
  }
  // A list beside a file of a format that counts from 0 does so too, unless it reaches the size.
  const auto isBelowSize = [&](const LooseMatrix* matrix) { return matrix->base || matrix->largestKey < stated; };
  if (fromZero && std::all_of(matrices.begin(), matrices.end(), isBelowSize)) base_ = 0;
  long long size = stated;
  for (const LooseMatrix* matrix : matrices) {
    const long long needed = matrix->largestKey + 1 - baseOf(*matrix);
    if (stated > 0 && needed > stated) {
      throw InputError(text(matrix->name, ": the index ", matrix->largestKey, ", counted from ", baseOf(*matrix),
                            ", is beyond the size ", stated, "."));
    }
    size = std::max(size, needed);
  }
  if (size > Limits::rows || (!isInMemory && size - 2 * entries > Limits::rowsWithoutEntries)) {
    throw InputError(text(matrices.front()->name, ": a size of ", size, " with ", entries,
                          " entries is above the limit of ", Limits::rows, " rows, or of ", Limits::rowsWithoutEntries,
                          " empty ones."));
  }
  size_ = static_cast<int>(size);
}

int RowNumbers::of(const LooseMatrix& matrix, long long key) const {
  return static_cast<int>(keys_.empty() ? key - baseOf(matrix)
                                        : std::lower_bound(keys_.begin(), keys_.end(), key) - keys_.begin());
}

std::vector<Label> RowNumbers::labels() const {
  return mapped(keys_, Label::ofKey);
}

}  // namespace RFDDES
