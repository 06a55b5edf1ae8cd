// Covers the input files of Abaqus, and those that they name.
#include "Properties.hpp"
#include "io/read/Abaqus.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::runOnFiles(data, size, [](LineReader& lines, const ReadRequest& request) {
    Fuzz::requireWellFormed(readAbaqus(lines, request));
  });
}
