// The largest input that is accepted; doc/files.md lists the same figures.
#pragma once

#include <cstddef>

namespace RFDDES::Limits {

constexpr long long rows = 2'000'000'000;
constexpr long long storedEntries = 1'000'000'000'000;
constexpr long long entriesPerRank = 2'000'000'000;
/// Rows cost memory but no room in the file, so only this many may exceed what the stored entries can touch.
constexpr long long rowsWithoutEntries = 10'000'000;
constexpr std::size_t lineBytes = std::size_t{1} << 20;
/// The start of a file that tells its format. It holds a heading and two rows of any length.
constexpr std::size_t previewBytes = 4 * lineBytes;
constexpr std::size_t includeDepth = 32;
constexpr int includedFiles = 10'000;
/// The nodes of a deck, and its elements. Three values for each node must have indices of 32 bits.
constexpr int meshItems = 200'000'000;
/// In all sets of nodes or of elements of a deck, counted again for each use.
constexpr std::size_t setMembers = 200'000'000;
constexpr std::size_t pathBytes = 4096;
constexpr std::size_t parameterFileBytes = std::size_t{1} << 20;
constexpr std::size_t parameterFileElements = 1000;

}  // namespace RFDDES::Limits
