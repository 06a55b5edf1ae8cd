// Covers Harwell-Boeing and Rutherford-Boeing files, with their Fortran formats.
#include "Properties.hpp"
#include "io/read/HarwellBoeing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  try {
    LineReader lines({"input", std::make_unique<MemorySource>(Fuzz::asText(data, size))});
    if (!lines.nextFilled()) return 0;
    const Share share = size % 2 == 0 ? Share{0, 1} : Share{1, 3};
    if (const auto matrix = readHarwellBoeing(lines, share, 0)) Fuzz::requireWellFormed(*matrix);
  } catch (const InputError& error) {
    Fuzz::requireNamesFile(error);
  }
  return 0;
}
