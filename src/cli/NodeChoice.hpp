// The nodes that --nodes names: those that a file lists, or else a set of the deck.
#pragma once

#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "mesh/Deck.hpp"

namespace RFDDES {

bool namesFileOfNodes(const std::string& argument);

/// Ascending. The deck may be null. Throws InputError.
std::vector<long long> nodesOfSet(const std::string& name, const Deck* deck);
std::vector<long long> chosenNodes(const std::string& argument, const Labels& labels, const Deck* deck,
                                   std::vector<std::string>& notes);

}  // namespace RFDDES
