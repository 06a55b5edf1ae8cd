// Tables of numbers without a header that says what they are: lists of entries, and dense matrices.
#pragma once

#include "io/read/Contents.hpp"
#include "io/read/TableLayout.hpp"

namespace RFDDES {

/// Reads the whole text, of a reader that has not moved, in each way that its start allows.
Contents readTable(LineReader& lines, const TableLayout& layout, const ReadRequest& request);

}  // namespace RFDDES
