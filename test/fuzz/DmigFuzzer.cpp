// Covers Nastran's DMIG cards.
#include "Properties.hpp"
#include "io/read/Dmig.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    LineReader lines = Fuzz::linesOf(data, size);
    for (const auto& named : readDmig(lines, share)) Fuzz::requireWellFormed(named.second);
  });
}
