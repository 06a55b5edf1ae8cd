// Reads a parameter list into the solver's settings.
#pragma once

#include <Teuchos_ParameterList.hpp>

#include "tuning/Settings.hpp"

namespace RFDDES {

/// Throws InputError for an unknown name, a wrong type or a value out of range.
Settings readSettings(const Teuchos::ParameterList& parameters);

}  // namespace RFDDES
