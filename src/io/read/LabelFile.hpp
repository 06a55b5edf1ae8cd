// Maps from rows to node and direction: CalculiX's .dof, the .mapping of ANSYS, or two columns of your own.
#pragma once

#include <initializer_list>
#include <string>

#include "io/Labels.hpp"
#include "io/read/Decoding.hpp"

namespace RFDDES {

/// Throws InputError unless it gives each of `size` rows a label, which is its own unless CalculiX wrote it.
Labels readLabels(DecodedText text, int size);

/// Another file with the name of a matrix file and one of these endings; empty if there is none.
std::string fileBeside(const std::string& matrixPath, std::initializer_list<const char*> endings);
/// The map that such a code has written beside a matrix file; empty if there is none.
std::string labelFileBeside(const std::string& matrixPath);

}  // namespace RFDDES
