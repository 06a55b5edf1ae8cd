// Reading the files of a pencil on all ranks, for the tests of the formats.
#pragma once

#include <optional>
#include <string>

#include "io/Fixtures.hpp"
#include "io/read/PencilFiles.hpp"

namespace RFDDES::Testing {

inline const DenseRows springs{{2, -1, 0}, {-1, 3, 0}, {0, 0, 4}};

/// Reads the bytes of one file or two. `name` follows the path of the first.
PencilFiles read(const std::string& a, const std::string& m = "", const std::string& name = "");
/// Reads one file with the words of --read-as.
PencilFiles readWith(const std::string& words, const std::string& a);

/// Whether `rows` are this rank's of the matrix `all`.
testing::AssertionResult holds(const std::optional<LocalRows>& rows, const DenseRows& all);
testing::AssertionResult hasNote(const PencilFiles& files, const std::string& words);
testing::AssertionResult refusesFiles(const std::string& a, const std::string& m, const std::string& words);

}  // namespace RFDDES::Testing
