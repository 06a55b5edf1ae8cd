// Decks from text, for the tests of mesh/ and modal/.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "../io/Fixtures.hpp"
#include "mesh/Deck.hpp"

namespace RFDDES::Testing {

/// The deck is called "input", and may include the other files.
inline Deck deckOf(const std::string& bytes, const std::map<std::string, std::string>& others = {}) {
  LineReader lines(decodeText(std::make_unique<MemorySource>(bytes), "input"));
  return readDeck(lines, [&](const std::string& path) -> std::unique_ptr<ByteSource> {
    return others.count(path) > 0 ? std::make_unique<MemorySource>(others.at(path)) : nullptr;
  });
}

inline double distance(const Point& a, const Point& b) {
  return (a - b).norm();
}

}  // namespace RFDDES::Testing
