// Covers XML parameter lists, including whatever text reaches the parser of Teuchos.
#include "Properties.hpp"
#include "io/read/ParameterText.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  try {
    parseParameterText(readParameterText(Fuzz::decode(Fuzz::asText(data, size))), "input");
  } catch (const InputError& error) {
    Fuzz::requireNamesFile(error);
  }
  return 0;
}
