// Maps from rows to node and direction: CalculiX's .dof, the .mapping of ANSYS, or two columns of your own.
#pragma once

#include <string>

#include "io/Labels.hpp"
#include "io/read/Decoding.hpp"

namespace RFDDES {

/// Throws InputError unless it gives each of `size` rows a label of its own.
Labels readLabels(DecodedText text, int size);

/// The map that such a code has written beside a matrix file; empty if there is none.
std::string labelFileBeside(const std::string& matrixPath);

}  // namespace RFDDES
