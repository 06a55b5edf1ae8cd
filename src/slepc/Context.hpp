// What an EPS of the type rfddes holds.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "c/rfddes.h"
#include "slepc/Petsc.hpp"

namespace RFDDES::Slepc {

/// The settings of the EPS that this solver overwrites. They are put back if another solver takes over.
struct Overwritten {
  PetscInt ncv;
  PetscBool purify;
  EPSSolverType category;
};

struct Context {
  std::unique_ptr<rfddes_solver, decltype(&rfddes_destroy)> solver{nullptr, rfddes_destroy};
  /// The values of the options, by the name of their parameter.
  std::map<std::string, std::string> parameters;
  PetscBool showsProgress = PETSC_FALSE;
  /// This rank's rows of the vectors for the next solve, one vector after the other.
  struct Space {
    PetscInt count = 0;
    std::vector<PetscScalar> entries;
  } deflation, initial;
  /// Whether the library has been given a complex pencil. A complex PETSc may hold a real one.
  bool isComplex = false;
  /// The largest absolute row sums of A and B.
  PetscReal normA = 0;
  PetscReal normB = 1;
  /// What EPSView says about the last solve.
  std::string outcome;
  Overwritten overwritten{};
  /// The ncv that this solver has set.
  PetscInt columns = 0;
};

inline Context& contextOf(EPS eps) {
  return *static_cast<Context*>(eps->data);
}

/// Turns a status of the C interface, which all ranks share, into PETSc's error.
inline PetscErrorCode checkStatus(EPS eps, int status) {
  PetscFunctionBegin;
  const PetscErrorCode code = status == RFDDES_BAD_INPUT   ? PETSC_ERR_USER_INPUT
                              : status == RFDDES_NO_MEMORY ? PETSC_ERR_SUP_SYS  // PETSC_ERR_MEM would hide the message.
                                                           : PETSC_ERR_LIB;
  PetscCheck(status == RFDDES_SUCCESS, commOf(eps), code, "RFDDES: %s", rfddes_message(contextOf(eps).solver.get()));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
