// Writes a parameter list as XML, with the documentation of each entry in a comment above it.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

namespace RFDDES {

/// The list is flat, its entries are double, int, bool or string, and no text in it has XML's special characters.
std::string annotatedList(const Teuchos::ParameterList& list);

}  // namespace RFDDES
