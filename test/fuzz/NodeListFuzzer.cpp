// Covers the lists of nodes.
#include "Properties.hpp"
#include "io/read/NodeList.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share /*share*/) {
    const Labels labels{{{3, 1}, {1, 1}, {2, 1}, {3, 2}, {-1, 0}}, {}};
    const std::vector<int> rows = readRowsOfNodes(Fuzz::decode(Fuzz::asText(data, size)), labels);
    Fuzz::require(!rows.empty() && std::is_sorted(rows.begin(), rows.end()) && rows.back() < 5);
    Fuzz::require(std::count(rows.begin(), rows.end(), 0) == std::count(rows.begin(), rows.end(), 3));
  });
}
