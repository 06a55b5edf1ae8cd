// Covers the text files of Octave.
#include "Properties.hpp"
#include "io/read/Octave.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    LineReader lines = Fuzz::linesOf(data, size);
    if (!isOctaveList(lines.preview())) Fuzz::requireWellFormed(readOctave(lines, share));
  });
}
