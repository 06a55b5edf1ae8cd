// Covers Harwell-Boeing and Rutherford-Boeing files, with their Fortran formats.
#include "Properties.hpp"
#include "io/read/HarwellBoeing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    LineReader lines = Fuzz::linesOf(data, size);
    if (!lines.nextFilled()) return;
    if (const auto matrix = readHarwellBoeing(lines, share, 0)) Fuzz::requireWellFormed(*matrix);
  });
}
