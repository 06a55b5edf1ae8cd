// Covers tables: the lists of CalculiX, Abaqus, FEAST and spreadsheets, and dense matrices.
#include "Properties.hpp"
#include "io/read/Table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    LineReader lines = Fuzz::linesOf(data, size);
    ReadRequest request{share};
    if (size % 5 == 0) request.readAs = ReadAs("no-heading,decimal-comma,sum");
    if (const auto layout = layoutOf(lines.preview())) Fuzz::requireWellFormed(readTable(lines, *layout, request));
  });
}
