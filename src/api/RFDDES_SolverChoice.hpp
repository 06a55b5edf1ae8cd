// The part of RFDDES::Factory that needs no templates: which solver a name means, and what it makes of the parameters.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

namespace RFDDES {

/// "RFDDES", then the names of Anasazi's solvers.
std::vector<std::string> solverNames();

struct SolverChoice {
  /// Case does not matter in the name, and an underscore is a space. Throws InputError for an unknown name, listing
  /// the known ones, and for an interval given to a solver that would ignore it.
  SolverChoice(const std::string& name, const Teuchos::ParameterList& given);

  std::string anasaziName;  ///< As Anasazi::Factory spells it; empty for RFDDES.
  /// For RFDDES, the given parameters without those that only tune Anasazi's iterations.
  Teuchos::ParameterList parameters;
  std::string note;  ///< Names what was left out; empty if nothing was.
};

}  // namespace RFDDES
