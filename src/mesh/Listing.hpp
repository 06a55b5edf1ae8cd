// The first pass over a deck. It reads nodes and elements as they stream by, and keeps the cards that refer to them,
// since CalculiX takes those in any order.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "io/read/NestedLines.hpp"
#include "mesh/Card.hpp"
#include "mesh/ElementType.hpp"

namespace RFDDES {

/// Everything goes by its number in the deck, and stands in the order of the deck.
struct Listing {
  using Sets = std::map<std::string, std::vector<long long>>;

  std::vector<long long> nodes;
  std::vector<Point> points;
  std::vector<long long> elements;
  std::vector<ElementType> types;
  std::vector<long long> elementNodes;
  Sets nodeSets;  ///< Those that *NODE names.
  Sets elementSets;
  std::vector<Card> cards;
};

/// Throws InputError. `keeps` says by its name whether a card is wanted.
Listing readListing(LineReader& lines, const FileOpener& open, const std::function<bool(const std::string&)>& keeps);

}  // namespace RFDDES
