// Covers the vectors of a .npy file.
#include "Properties.hpp"
#include "io/read/NumpyVectors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  constexpr int rows = 4;
  const auto from = [&](long long offset) {
    return std::make_unique<MemorySource>(Fuzz::asText(data, size).substr(offset));
  };
  // A whole file of 4 rows has a multiple of 16 bytes.
  return Fuzz::run(size / 16, [&](Share share) {
    const RowRange own = share.rows(rows);
    const VectorRows vectors = readNumpyVectors({"input", static_cast<long long>(size), from}, rows, own);
    Fuzz::require(vectors.entries.size() == std::size_t{vectors.complex ? 2U : 1U} * vectors.count * own.size());
    for (const double entry : vectors.entries) Fuzz::require(std::isfinite(entry));
  });
}
