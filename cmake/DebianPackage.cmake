# What `cpack -G DEB` makes: one package with the program, the library, its headers and the manual.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME rfddes)
set(CPACK_PACKAGE_CONTACT "The RFDDES developers")
set(CPACK_PACKAGE_DESCRIPTION
  "RFDDES computes every eigenpair of a large sparse symmetric pencil in an
interval, and certifies their number by inertia. This package has the MPI
program rfddes, and the Anasazi solver manager for Trilinos applications.")
set(CPACK_RESOURCE_FILE_LICENSE ${RFDDES_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
# All but the solver for SLEPc.
set(CPACK_INSTALL_CMAKE_PROJECTS ${RFDDES_BINARY_DIR} RFDDES Unspecified /)
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build[^/]*/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
# dpkg-shlibdeps finds the shared libraries. The rest is the launcher, and what the headers and the CMake files need.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(packages amesos2 anasazi belos epetra epetraext kokkos kokkos-kernels rtop teuchos thyra tpetra)
list(TRANSFORM packages REPLACE "(.+)" "libtrilinos-\\1-dev")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin libopenmpi-dev ${packages})

include(CPack)
