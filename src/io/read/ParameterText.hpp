// Reads a Teuchos parameter list from XML.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <functional>
#include <string>

#include "io/read/Decoding.hpp"

namespace RFDDES {

/// Throws InputError if it does not accept a list.
using ParameterCheck = std::function<void(const Teuchos::ParameterList&)>;

/// The whole text, with LF line endings and no byte-order mark. Throws InputError above the size limit.
std::string readParameterText(DecodedText text);

/// Throws InputError with `name`, the line and the cause. `check` sees each parameter alone, so that its objections get
/// a line too.
Teuchos::ParameterList parseParameterText(std::string text, const std::string& name, const ParameterCheck& check = {});

}  // namespace RFDDES
