// The text files of Octave's save, in which comments name each variable and give its type and size.
#pragma once

#include <optional>
#include <string_view>

#include "io/read/Contents.hpp"

namespace RFDDES {

/// The value, if the line is "# key: value".
std::optional<std::string_view> octaveField(std::string_view line, std::string_view key);

/// Whether the text has one variable, which may be a list of entries. It is then a table like any other.
bool isOctaveList(LineReader lines);

/// Reads the whole text, and returns its square matrices.
Contents readOctave(LineReader& lines, Share share);

}  // namespace RFDDES
