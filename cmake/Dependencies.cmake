# What the package needs, as TriBITS reads it. ExternalLibraries.cmake finds the same for the stand-alone build.
tribits_package_define_dependencies(
  LIB_REQUIRED_PACKAGES Teuchos Kokkos KokkosKernels Tpetra TrilinosSS Zoltan2Core Amesos2 Belos Anasazi
  LIB_REQUIRED_TPLS MPI BLAS LAPACK METIS MUMPS Zlib
  LIB_OPTIONAL_TPLS Scotch SuperLUDist)
