// Covers the files of CalculiX, Abaqus and FEAST, and plain triplets.
#include "Properties.hpp"
#include "io/read/Triplets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    LineReader lines = Fuzz::linesOf(data, size);
    Fuzz::requireWellFormed(readTriplets(lines, share));
  });
}
