#include "amesos2/NullPivots.hpp"

#include "amesos2/Mumps.hpp"
#include "symbolic/SchurOrder.hpp"

namespace RFDDES {

std::vector<int> nullPivots(const Comm& comm, int size, const std::vector<Entry>& entries, double threshold) {
  const std::vector<int> rows = mapped(entries, [](const Entry& entry) { return entry.row; });
  const std::vector<int> columns = mapped(entries, [](const Entry& entry) { return entry.column; });
  const std::vector<int> order = schurOrder(comm, size, rows, columns).order;
  Mumps<double> mumps(comm);
  mumps.analyse(size, rows, columns, &order);
  return mumps.nullPivots(mapped(entries, [](const Entry& entry) { return entry.value; }), threshold);
}

}  // namespace RFDDES
