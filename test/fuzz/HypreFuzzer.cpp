// Covers hypre's IJ format, in one part or several.
#include "Properties.hpp"
#include "io/read/Hypre.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::runOnFiles(data, size, [](LineReader& lines, const ReadRequest& request) {
    if (startsLikeHypre(lines.preview())) Fuzz::requireWellFormed(readHypre(lines, request));
  });
}
