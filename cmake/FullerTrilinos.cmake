# The initial cache (cmake -C) with which scripts/test-tribits configures Trilinos 13.2 on Debian 12.

function(choose value)
  foreach(name IN LISTS ARGN)
    set(${name} ${value} CACHE STRING "")
  endforeach()
endfunction()

choose(Release CMAKE_BUILD_TYPE)
choose(17 CMAKE_CXX_STANDARD)
choose(ON BUILD_SHARED_LIBS Trilinos_ENABLE_EXPLICIT_INSTANTIATION Trilinos_ENABLE_OpenMP Trilinos_ENABLE_COMPLEX_DOUBLE)
choose(OFF Trilinos_ENABLE_Fortran Trilinos_ENABLE_ALL_OPTIONAL_PACKAGES Tpetra_INST_SERIAL)
# Debian's libraries number rows by long long, so this tests the other common choice.
choose(ON Tpetra_INST_INT_INT)
choose(OFF Tpetra_INST_INT_LONG_LONG)
# Kernels are then compiled where they are used, which spares the many that nothing here uses.
choose(OFF KokkosKernels_ADD_DEFAULT_ETI KokkosKernels_INST_DOUBLE KokkosKernels_INST_COMPLEX_DOUBLE)
# Debian removes some packages from the source.
choose(OFF Trilinos_ASSERT_MISSING_PACKAGES)

choose(ON TPL_ENABLE_MPI TPL_ENABLE_Scotch TPL_ENABLE_SuperLUDist)
choose(/usr/include/scotch Scotch_INCLUDE_DIRS)
choose(/usr/include/superlu-dist SuperLUDist_INCLUDE_DIRS)
# Amesos2's own wrappers do not compile against MUMPS 5.5 and SuperLU_DIST 8. RFDDES does not use them.
choose(OFF Amesos2_ENABLE_MUMPS Amesos2_ENABLE_SuperLUDist)
