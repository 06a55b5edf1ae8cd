// Covers Matrix Market files, and the way to any parser: gzip, the encodings, and telling the formats apart.
#include "Properties.hpp"
#include "io/read/MatrixText.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    ReadRequest request{share};
    request.fromZero = size % 3 == 0;
    Fuzz::requireWellFormed(readMatrixText(Fuzz::decode(Fuzz::asText(data, size)), request));
  });
}
