// Covers PETSc's binary files.
#include "Properties.hpp"
#include "io/read/PetscBinary.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::run(size, [&](Share share) {
    std::vector<std::string> notes;
    Fuzz::requireWellFormed(
        readPetscBinary({"input", std::make_unique<MemorySource>(Fuzz::asText(data, size))}, share, notes));
  });
}
