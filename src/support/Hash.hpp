// Hashes of sets, as sums over their members, and of sequences of arrays.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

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

struct Fingerprint {
  void add(std::size_t hash) { value = scrambled(value + hash + 1); }
  template <class T>
  void add(const T* data, std::size_t count) {
    add(std::hash<std::string_view>()({reinterpret_cast<const char*>(data), count * sizeof(T)}));
  }
  template <class T>
  void add(const std::vector<T>& values) {
    add(values.data(), values.size());
  }

  std::size_t value = 0;
};

}  // namespace RFDDES
