// Creates RFDDES or one of Anasazi's solvers by name.
#pragma once

#include <string>
#include <type_traits>

#include "RFDDES_AnasaziSolvers.hpp"
#include "RFDDES_SolverChoice.hpp"
#include "RFDDES_SolverManager.hpp"

namespace RFDDES {

/// Takes the place of Anasazi::Factory, which nothing can register with, so that an input file can choose the solver.
///
///     const auto input = Teuchos::getParametersFromXmlFile("input.xml");  // "Solver", and its parameters
///     const auto manager = RFDDES::Factory::create(problem, *input);
///     if (manager->solve() == Anasazi::Converged) use(problem->getSolution());
///
/// It compiles every solver of Anasazi, so call it from one source file only.
class Factory {
 public:
  template <class Scalar, class MV, class OP>
  using Manager = Teuchos::RCP<Anasazi::SolverManager<Scalar, MV, OP>>;

  /// `name` is one of solverNames(), and `problem` any Anasazi::Eigenproblem. Throws InputError if the solver cannot
  /// do what the parameters or the problem ask for, or would solve another problem than the other solvers; so does
  /// its solve(). Collective.
  template <class Problem>
  static auto create(const std::string& name, const Teuchos::RCP<Problem>& problem,
                     Teuchos::ParameterList& parameters) {
    return createFor(problem.get(), name, problem, parameters);
  }

  /// The same, with the name in the parameter "Solver".
  template <class Problem>
  static auto create(const Teuchos::RCP<Problem>& problem, const Teuchos::ParameterList& parameters) {
    if (!parameters.isType<std::string>("Solver")) {
      throw InputError(R"(The parameter "Solver" must be a string that names the solver, such as "RFDDES".)");
    }
    const auto rest = Teuchos::parameterList(parameters);
    rest->remove("Solver");
    auto manager = create(parameters.get<std::string>("Solver"), problem, *rest);
    // Anasazi's RTR refers to its list until it is destroyed.
    Teuchos::set_extra_data(rest, "RFDDES::Factory::parameters", Teuchos::inOutArg(manager));
    return manager;
  }

 private:
  /// The first argument only gives the types.
  template <class Scalar, class MV, class OP, class Problem>
  static Manager<Scalar, MV, OP> createFor(const Anasazi::Eigenproblem<Scalar, MV, OP>* /*types*/,
                                           const std::string& name, const Teuchos::RCP<Problem>& derived,
                                           Teuchos::ParameterList& parameters) {
    const Teuchos::RCP<Anasazi::Eigenproblem<Scalar, MV, OP>> problem = derived;
    if (problem.is_null()) throw InputError("The eigenproblem is null.");
    const SolverChoice choice(name, parameters);
    if (!choice.anasaziName.empty()) return AnasaziSolvers::create(choice, problem, parameters);
    if constexpr (worksOn<Scalar, MV>) {
      const auto manager = Teuchos::rcp(new SolverManager<Scalar, MV, OP>(problem, choice.parameters));
      if (!choice.note.empty()) manager->addNote(choice.note);
      return manager;
    } else {
      throw InputError(
          "RFDDES works on Tpetra::MultiVector of double or std::complex<double>, with Tpetra's default ordinal and "
          "node types.");
    }
  }
};

}  // namespace RFDDES
