#include "api/TpetraVectors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/Numbering.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES {

TpetraVectors::TpetraVectors(const MultiVector& vectors, const std::string& name, const RowPencil& pencil,
                             const Map& map)
    : vectors_(vectors), pencil_(pencil) {
  const Comm& comm = pencil.comm;
  const int parts = pencil.form.copies();
  const Map& own = *vectors.getMap();
  const Numbering numbering(map, comm);
  if (const long long rows = comm.total(localSize(own)); rows != numbering.offsets().back()) {
    throw InputError(text("The ", name, "s have ", rows, " rows on all ranks together, but ",
                          pencil.form.buckling ? "K" : "A", " has ", numbering.offsets().back(), "."));
  }
  const auto columns = static_cast<int>(vectors.getNumVectors());
  if (comm.max(columns) != comm.min(columns)) throw InputError(text("The ranks differ in the number of ", name, "s."));
  if (columns % parts != 0) {
    throw InputError(text("The problem is complex, so each ", name, " takes two columns, but their number is odd."));
  }
  for (int j = 0; j < columns; ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors.getData(j);
    largest_.push_back(comm.max(largestMagnitude({const_cast<double*>(column.get()), 1, localSize(own), 0})));
    if (std::isinf(largest_[j]))
      throw InputError(text("The ", name, " ", j / parts + 1, " has an entry that is not finite."));
  }
  const auto indices = mapped(sequence(localSize(own)), [&](int i) -> long long { return own.getGlobalElement(i); });
  fromPencil_ = Exchange(comm, numbering.offsets(), numbering.numbersOf(indices, text("The map of the ", name, "s")));
}

double TpetraVectors::unitOf(int vector) const {
  const auto first = largest_.begin() + std::ptrdiff_t{pencil_.form.copies()} * vector;
  const double largest = *std::max_element(first, first + pencil_.form.copies());
  return std::isnormal(largest) ? std::ldexp(1.0, std::ilogb(largest)) : 1;
}

Dense TpetraVectors::read(int first, int width) const {
  const int parts = pencil_.form.copies();
  const Dense given(parts * width, localSize(*vectors_.getMap()));
  for (int j = 0; j < given.rows; ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors_.getData(parts * first + j);
    const double factor = 1 / unitOf(first + j / parts);
    std::transform(column.begin(), column.end(), given.row(j % parts * width + j / parts),
                   [=](double x) { return factor * x; });
  }
  Dense block = zeros(pencil_.rows(), width);
  fromPencil_.addBack(transposed(given), {block.data, pencil_.unknowns() / parts, given.rows, given.rows});
  return block;
}

Panels TpetraVectors::readAll(std::shared_ptr<Store> store) const {
  Panels all(pencil_.rows(), std::move(store));
  for (int first = 0; first < count(); first += panelWidth) {
    Dense block = read(first, std::min(panelWidth, count() - first));
    for (const int row : pencil_.supports) fill(block.rowRange(row, 1), 0);
    all.append(std::move(block));
  }
  return all;
}

void TpetraVectors::write(const View& block, int first, MultiVector& target) const {
  const int parts = pencil_.form.copies();
  const Dense fetched(localSize(*target.getMap()), parts * block.columns);
  fromPencil_.fetch({block.data, pencil_.unknowns() / parts, fetched.columns, fetched.columns}, fetched);
  for (int j = 0; j < fetched.columns; ++j) {
    const Teuchos::ArrayRCP<double> column = target.getDataNonConst(parts * first + j);
    const double unit = unitOf(first + j / parts);
    for (int i = 0; i < fetched.rows; ++i) column[i] = unit * fetched(i, j % parts * block.columns + j / parts);
  }
}

}  // namespace RFDDES
