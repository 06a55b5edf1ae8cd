// Lists of node numbers, as editors, spreadsheets and pre-processors save them.
#pragma once

#include <vector>

#include "io/read/Decoding.hpp"

namespace RFDDES {

/// The listed nodes, which ascend as the known ones do. Throws InputError for any other node, and for an empty list.
std::vector<long long> readNodeList(DecodedText input, const std::vector<long long>& known);

}  // namespace RFDDES
