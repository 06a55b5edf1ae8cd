#include "factor/NullPivots.hpp"

#include "factor/Mumps.hpp"
#include "factor/SchurOrder.hpp"

namespace RFDDES {

std::vector<int> nullPivots(const Comm& comm, int size, const std::vector<Entry>& entries, double threshold) {
  const std::vector<int> rows = mapped(entries, [](const Entry& entry) { return entry.row; });
  const std::vector<int> columns = mapped(entries, [](const Entry& entry) { return entry.column; });
  const auto fromOne = [](const std::vector<int>& numbers) { return mapped(numbers, [](int k) { return k + 1; }); };
  const std::vector<int> positions = inverse(schurOrder(comm, size, rows, columns).order);
  Mumps<double> mumps(comm);
  mumps.analyse(size, fromOne(rows), fromOne(columns), fromOne(positions));
  return mapped(mumps.nullPivots(mapped(entries, [](const Entry& entry) { return entry.value; }), threshold),
                [](int row) { return row - 1; });
}

}  // namespace RFDDES
