// The part of RFDDES::Factory that needs no templates: which solver a name means, and what it makes of the parameters.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

namespace RFDDES {

/// "RFDDES", then the names of Anasazi's solvers.
std::vector<std::string> solverNames();

/// What the operator of an Anasazi::Eigenproblem stands for.
enum class OperatorRole {
  a,               ///< The A of A x = lambda M x.
  besideA,         ///< Something else, since the problem has an A too.
  transformation,  ///< Such as (A - sigma M)^-1 M, with M as its inner product. The problem has no A.
  unknown          ///< It cannot be applied yet, or it is no matrix and could be either.
};

/// The parts of an eigenproblem that the solvers read in different ways.
struct ProblemForm {
  OperatorRole role;         ///< Of the operator.
  bool hasM;                 ///< Whether it has an M.
  bool hasAuxiliaryVectors;  ///< Whether it has any.
};

struct SolverChoice {
  /// Case does not matter in the name, and an underscore is a space. Throws InputError for an unknown name, listing
  /// the known ones, and for a parameter that says what to compute and that the solver would ignore.
  SolverChoice(const std::string& name, const Teuchos::ParameterList& given);

  /// Throws InputError if Anasazi's solver would ignore a part of such a problem, or take it for something else.
  void check(const ProblemForm& form) const;
  /// Whether the solver works on the reciprocal problem, by changing the eigenproblem that it was given.
  [[nodiscard]] bool swapsOperatorAndM() const;

  std::string anasaziName;  ///< As Anasazi::Factory spells it; empty for RFDDES.
  /// The given parameters: for RFDDES without those that only tune Anasazi's iterations, and for the others with
  /// "Which" in capitals.
  Teuchos::ParameterList parameters;
  std::string note;  ///< Names what was left out; empty if nothing was.
};

}  // namespace RFDDES
