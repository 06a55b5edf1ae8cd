// Covers the lists of nodes.
#include "Properties.hpp"
#include "io/read/NodeList.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share /*share*/) {
    const std::vector<long long> known{-1, 1, 2, 3};
    const std::vector<long long> nodes = readNodeList(Fuzz::decode(Fuzz::asText(data, size)), known);
    Fuzz::require(!nodes.empty() && std::includes(known.begin(), known.end(), nodes.begin(), nodes.end()));
  });
}
