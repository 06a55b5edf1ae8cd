// Covers PETSc's binary files.
#include "Properties.hpp"
#include "io/read/PetscBinary.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  // A whole file has a multiple of 4 bytes, so its length cannot choose the share.
  const std::size_t words = size / 4;
  return Fuzz::run(words, [&](Share share) {
    ReadRequest request{share};
    if (words % 3 == 0) request.name = "2";
    Fuzz::requireWellFormed(
        readPetscBinary({"input", std::make_unique<MemorySource>(Fuzz::asText(data, size))}, request));
  });
}
