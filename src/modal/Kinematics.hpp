// How the rows, the supports, the rigid bodies and the equations of a deck fix the translation of each node.
#pragma once

#include <string>
#include <vector>

#include "modal/LabelledRows.hpp"

namespace RFDDES {

/// Three sums for each node, along the global axes. Their sources are the rows, and after those the sums themselves.
std::vector<WeightedSum> translationsOf(const FittedDeck& deck, const LabelledRows& rows,
                                        std::vector<std::string>& notes);

}  // namespace RFDDES
