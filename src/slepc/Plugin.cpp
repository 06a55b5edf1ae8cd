// Registers the EPS type "rfddes" when PETSc loads this library, as -dll_append makes it do.
#include <exception>

#include "slepc/Context.hpp"
#include "slepc/Options.hpp"
#include "slepc/SetUp.hpp"
#include "slepc/Solve.hpp"

namespace RFDDES::Slepc {
namespace {

/// No exception may cross SLEPc, which is C. Only an allocation throws, and perhaps on one rank alone.
template <auto operation, class... Arguments>
PetscErrorCode guarded(EPS eps, Arguments... arguments) {
  try {
    return operation(eps, arguments...);
  } catch (const std::exception& error) {
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_LIB, "RFDDES has no memory for a copy of the problem: %s", error.what());
  }
}

PetscErrorCode reset(EPS eps) {
  Context& context = contextOf(eps);
  context.solver.reset();
  context.deflation = context.initial = {};
  context.outcome.clear();
  return PETSC_SUCCESS;
}

PetscErrorCode destroy(EPS eps) {
  const Context* context = &contextOf(eps);
  if (eps->ncv == context->columns) eps->ncv = context->overwritten.ncv;
  eps->purify = context->overwritten.purify;
  eps->categ = context->overwritten.category;
  delete context;
  eps->data = nullptr;
  return PETSC_SUCCESS;
}

PetscErrorCode create(EPS eps) {
  eps->data = new Context;
  contextOf(eps).overwritten = {eps->ncv, eps->purify, eps->categ};
  eps->useds = PETSC_FALSE;
  eps->ops->setfromoptions = guarded<readOptions, OptionItems>;
  eps->ops->setup = guarded<setUp>;
  eps->ops->setupsort = setUpOrder;
  eps->ops->solve = guarded<solve>;
  eps->ops->view = view;
  eps->ops->reset = reset;
  eps->ops->destroy = destroy;
  return PETSC_SUCCESS;
}

/// The solver reaches into SLEPc's objects, whose layout depends on the version and on the types of the numbers.
PetscErrorCode requireSameBuild() {
  PetscFunctionBegin;
  // A PETSc that has no communicator is a second one, which this library has brought along.
  PetscBool isSame = PETSC_COMM_WORLD == MPI_COMM_NULL ? PETSC_FALSE : PETSC_TRUE;
  if (isSame) {
    std::size_t bytes = 0;
    PetscDataType scalar = PETSC_DATATYPE_UNKNOWN;
    PetscCall(PetscDataTypeGetSize(PETSC_INT, &bytes));
    PetscCall(PetscDataTypeFromString("scalar", &scalar, &isSame));
    if (bytes != sizeof(PetscInt) || scalar != PETSC_SCALAR) isSame = PETSC_FALSE;
  }
  if (isSame) {
    PetscInt major = 0;
    PetscInt minor = 0;
    PetscCall(SlepcGetVersionNumber(&major, &minor, nullptr, nullptr));
    if (major != SLEPC_VERSION_MAJOR || minor != SLEPC_VERSION_MINOR) isSame = PETSC_FALSE;
  }
  PetscCheck(isSame, PETSC_COMM_SELF, PETSC_ERR_LIB,
             "This library of RFDDES is for SLEPc %d.%d with %s scalars and %d-bit indices, but the program runs on "
             "another. Load one that was built with the program's SLEPC_DIR and PETSC_DIR",
             SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR, PetscDefined(USE_COMPLEX) ? "complex" : "real",
             static_cast<int>(8 * sizeof(PetscInt)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

/// PETSc derives this name from that of the file, so the build sets it.
extern "C" __attribute__((visibility("default"))) PetscErrorCode RFDDES_SLEPC_ENTRY() {
  PetscFunctionBegin;
  PetscCall(requireSameBuild());
  PetscCall(EPSRegister("rfddes", guarded<create>));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
