// Covers the way of a file from its bytes on: gzip, encodings, lines, telling the formats apart, and Matrix Market.
#include "Properties.hpp"
#include "io/read/MatrixText.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  try {
    const Share share = size % 2 == 0 ? Share{0, 1} : Share{1, 3};
    Fuzz::requireWellFormed(readMatrixText(Fuzz::decode(Fuzz::asText(data, size)), share));
  } catch (const InputError& error) {
    Fuzz::requireNamesFile(error);
  }
  return 0;
}
