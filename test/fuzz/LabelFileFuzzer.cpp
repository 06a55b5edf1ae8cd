// Covers the maps from rows to node and direction.
#include "Properties.hpp"
#include "io/read/LabelFile.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    const int rows = 3 + share.rank;
    const Labels labels = readLabels(Fuzz::decode(Fuzz::asText(data, size)), rows);
    Fuzz::require(static_cast<int>(labels.rows.size()) == rows);
    for (const Label& label : labels.rows)
      Fuzz::require(label.direction >= 0 && Label::ofKey(label.key()).node == label.node);
  });
}
