// Covers Nastran's DMIG cards, the commands that bear on them, and INCLUDE.
#include "Properties.hpp"
#include "io/read/Dmig.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::runOnFiles(data, size, [](LineReader& lines, const ReadRequest& request) {
    if (auto contents = readDmig(lines, request)) Fuzz::requireWellFormed(std::move(*contents));
  });
}
