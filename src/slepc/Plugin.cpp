// Registers the EPS type "rfddes" when PETSc loads this library, as -dll_append makes it do.
#include <dlfcn.h>

#include <array>
#include <cstdio>
#include <cstring>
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
  constexpr const char* mismatch =
      "This library of RFDDES is for SLEPc %d.%d with %s scalars and %d-bit indices, but the program runs on another. "
      "Load one that was built with the program's SLEPC_DIR and PETSC_DIR";
  std::array<char, 256> message{};
  std::snprintf(message.data(), message.size(), mismatch, SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR,
                PetscDefined(USE_COMPLEX) ? "complex" : "real", static_cast<int>(8 * sizeof(PetscInt)));
  // A PETSc without a communicator is a second one, which this library has brought along. It cannot report errors.
  if (PETSC_COMM_WORLD == MPI_COMM_NULL) {
    std::fprintf(stderr, "%s.\n", message.data());
    return PETSC_ERR_LIB;
  }
  PetscFunctionBegin;
  std::size_t bytes = 0;
  PetscDataType scalar = PETSC_DATATYPE_UNKNOWN;
  PetscBool isFound = PETSC_FALSE;
  PetscCall(PetscDataTypeGetSize(PETSC_INT, &bytes));
  PetscCall(PetscDataTypeFromString("scalar", &scalar, &isFound));
  PetscInt major = 0;
  PetscInt minor = 0;
  if (bytes == sizeof(PetscInt)) PetscCall(SlepcGetVersionNumber(&major, &minor, nullptr, nullptr));
  PetscCheck(scalar == PETSC_SCALAR && major == SLEPC_VERSION_MAJOR && minor == SLEPC_VERSION_MINOR, PETSC_COMM_SELF,
             PETSC_ERR_LIB, "%s", message.data());
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// A PETSc with a MUMPS of its own hides the shared one that RFDDES was built on. That does no harm if their versions
/// agree, which cannot be asked of them.
PetscErrorCode warnOfSecondMumps() {
  PetscFunctionBegin;
  Dl_info library{};
  Dl_info own{};
  Dl_info first{};
  if (::dladdr(reinterpret_cast<void*>(&rfddes_create), &library) == 0) PetscFunctionReturn(PETSC_SUCCESS);
  void* handle = ::dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (handle == nullptr) PetscFunctionReturn(PETSC_SUCCESS);
  const bool areFound =
      ::dladdr(::dlsym(handle, "dmumps_c"), &own) != 0 && ::dladdr(::dlsym(RTLD_DEFAULT, "dmumps_c"), &first) != 0;
  ::dlclose(handle);
  int rank = 0;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  if (rank == 0 && areFound && own.dli_fbase != first.dli_fbase && std::strstr(own.dli_fname, "mumps") != nullptr) {
    PetscCall(PetscFPrintf(PETSC_COMM_SELF, PETSC_STDERR,
                           "Warning: RFDDES was built on the MUMPS in %s, but will call that in %s. Unless they are of "
                           "one version, a solve may fail or crash. Build RFDDES and PETSc on the same MUMPS.\n",
                           own.dli_fname, first.dli_fname));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

/// PETSc derives this name from that of the file, so the build sets it.
extern "C" __attribute__((visibility("default"))) PetscErrorCode RFDDES_SLEPC_ENTRY() {
  PetscFunctionBegin;
  PetscCall(requireSameBuild());
  PetscCall(warnOfSecondMumps());
  PetscCall(EPSRegister("rfddes", guarded<create>));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
