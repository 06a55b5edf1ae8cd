// Hashes of sets, as sums over their members.
#pragma once

#include <cstdint>

namespace RFDDES {

/// The finaliser of SplitMix64, which spreads consecutive numbers over all bits.
constexpr std::uint64_t scrambled(std::uint64_t number) {
  number = (number ^ (number >> 30U)) * 0xBF58476D1CE4E5B9;
  number = (number ^ (number >> 27U)) * 0x94D049BB133111EB;
  return number ^ (number >> 31U);
}

/// The 52 leading bits, in the type that ranks exchange.
constexpr double shortened(std::uint64_t hash) {
  return static_cast<double>(hash >> 12U);
}

}  // namespace RFDDES
