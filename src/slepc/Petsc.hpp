// SLEPc's headers, and what differs between its versions.
#pragma once

#include <slepc/private/epsimpl.h>
#include <slepc/private/stimpl.h>

#if SLEPC_VERSION_LT(3, 18, 0)
#error "The solver needs SLEPc 3.18 or later."
#endif
#if !defined(PETSC_USE_REAL_DOUBLE)
#error "The solver needs a PETSc in double precision."
#endif

#if PETSC_VERSION_LT(3, 19, 0)
#define PETSC_SUCCESS 0
#endif

namespace RFDDES::Slepc {

/// A solver gets its options as a PetscOptionItems*, or in newer versions as a PetscOptionItems.
template <class Items>
Items optionItemsOf(PetscErrorCode (*)(EPS, Items));
using OptionItems = decltype(optionItemsOf(_EPSOps{}.setfromoptions));

/// The distance between the columns in the array of a basis. The second form is for the versions that never pad them.
template <class Basis>
auto getStride(Basis basis, PetscInt* stride) -> decltype(BVGetLeadingDimension(basis, stride)) {
  return BVGetLeadingDimension(basis, stride);
}
inline PetscErrorCode getStride(const _p_BV* basis, PetscInt* stride) {
  return BVGetSizes(const_cast<BV>(basis), stride, nullptr, nullptr);
}

template <class Handle>
PetscObject objectOf(Handle handle) {
  return reinterpret_cast<PetscObject>(handle);
}

template <class Handle>
MPI_Comm commOf(Handle handle) {
  return PetscObjectComm(objectOf(handle));
}

/// Destroys an object also when an error returns early.
template <class Handle, PetscErrorCode (*destroy)(Handle*)>
struct Owned {
  Handle handle = nullptr;

  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { static_cast<void>(destroy(&handle)); }
};

/// Collective. Makes a flag true on all ranks if it is on any.
inline PetscErrorCode shareFlag(MPI_Comm comm, bool* flag) {
  PetscFunctionBegin;
  int any = *flag ? 1 : 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, comm));
  *flag = any != 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
