// Lists of node numbers, as editors, spreadsheets and pre-processors save them.
#pragma once

#include <vector>

#include "io/Labels.hpp"
#include "io/read/Decoding.hpp"

namespace RFDDES {

/// The rows of the listed nodes, ascending. Throws InputError for a node that has no row, and for an empty list.
std::vector<int> readRowsOfNodes(DecodedText input, const Labels& labels);

}  // namespace RFDDES
