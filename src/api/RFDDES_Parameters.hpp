// The parameters of the solver; doc/parameters.md describes them.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>

namespace RFDDES {

/// Every parameter, with its type, its default and its documentation.
Teuchos::RCP<const Teuchos::ParameterList> validParameters();

/// Throws InputError for an unknown name (listing the valid ones), a wrong type or a value out of range.
void validateParameters(const Teuchos::ParameterList& parameters);

}  // namespace RFDDES
