# Finds the third-party libraries of the stand-alone build, and groups them in the targets that CMakeLists.txt lists.
#
# Trilinos is found library by library. Its own package files load every optional dependency that it was built with,
# so on Debian they fail unless development packages that RFDDES never uses are installed too.

include(${CMAKE_CURRENT_LIST_DIR}/Finding.cmake)

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Leave out the C++ bindings, which MPI 3 removed")
find_package(MPI COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  rfddes_lack(MPI libopenmpi-dev/mpich)
endif()
find_package(LAPACK)
if(NOT LAPACK_FOUND)
  rfddes_lack(LAPACK libopenblas-dev/openblas)
endif()
find_package(ZLIB)
if(NOT ZLIB_FOUND)
  rfddes_lack(zlib zlib1g-dev/zlib)
endif()
if(RFDDES_BUILD_TESTS AND RFDDES_CONDA_PREFIX)
  # conda-forge's Trilinos installs its own GoogleTest, without the files by which CMake would find it.
  add_library(GTest::gtest INTERFACE IMPORTED)
  rfddes_use(GTest::gtest gtest/gtest.h libgtest-dev/trilinos gtest)
elseif(RFDDES_BUILD_TESTS)
  find_package(GTest)
  if(NOT GTest_FOUND)
    rfddes_lack("GoogleTest, unless RFDDES_BUILD_TESTS is off" libgtest-dev/trilinos)
  endif()
endif()

add_library(rfddes_tpetra INTERFACE)
rfddes_use(rfddes_tpetra Amesos2_SolverCore.hpp libtrilinos-amesos2-dev/trilinos amesos2)
rfddes_use(rfddes_tpetra AnasaziSolverManager.hpp libtrilinos-anasazi-dev/trilinos anasazi)
rfddes_use(rfddes_tpetra BelosTpetraAdapter.hpp libtrilinos-belos-dev/trilinos belos)
rfddes_use(rfddes_tpetra Tpetra_Core.hpp libtrilinos-tpetra-dev/trilinos tpetra)
rfddes_use(rfddes_tpetra KokkosKernels_config.h libtrilinos-kokkos-kernels-dev/kokkos-kernels kokkoskernels)
rfddes_use(rfddes_tpetra Teuchos_RCP.hpp libtrilinos-teuchos-dev/trilinos
  teuchoskokkoscompat teuchosremainder teuchosnumerics teuchoscomm teuchosparameterlist teuchoscore)
rfddes_use(rfddes_tpetra Kokkos_Core.hpp libtrilinos-kokkos-dev/kokkos kokkoscontainers kokkoscore)
rfddes_use_if_present(rfddes_tpetra anasazitpetra belostpetra tpetraclassic tpetraclassicnodeapi)
target_link_libraries(rfddes_tpetra INTERFACE MPI::MPI_CXX)

rfddes_read_definition(rfddes_openmp ${RFDDES_INCLUDE_Kokkos_Core_hpp}/KokkosCore_config.h KOKKOS_ENABLE_OPENMP)
if(rfddes_openmp)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(rfddes_tpetra INTERFACE OpenMP::OpenMP_CXX)
endif()

add_library(rfddes_backends INTERFACE)
rfddes_use(rfddes_backends Zoltan2_PartitioningProblem.hpp libtrilinos-zoltan2-dev/trilinos zoltan2)
rfddes_use(rfddes_backends Xpetra_Map.hpp libtrilinos-xpetra-dev/trilinos xpetra)
rfddes_use(rfddes_backends zoltan.h libtrilinos-zoltan-dev/trilinos zoltan)
rfddes_use(rfddes_backends trilinos_camd.h libtrilinos-trilinosss-dev/trilinos trilinosss)
rfddes_use(rfddes_backends metis.h libmetis-dev/metis metis)
rfddes_read_definition(rfddes_scotch ${RFDDES_INCLUDE_Zoltan2_PartitioningProblem_hpp}/Zoltan2_config.h
  "HAVE_ZOLTAN2(CORE)?_SCOTCH")
if(rfddes_scotch)
  rfddes_use(rfddes_backends ptscotch.h libptscotch-dev/libptscotch ptscotch scotch ptscotcherr)
elseif(RFDDES_INCLUDE_Zoltan2_PartitioningProblem_hpp)
  message(STATUS "RFDDES partitions with Zoltan's PHG, since this Zoltan2 has no Scotch.")
endif()
# Amesos2's factory includes the headers of every solver that it was built with.
rfddes_read_definition(rfddes_umfpack ${RFDDES_INCLUDE_Amesos2_SolverCore_hpp}/Amesos2_config.h HAVE_AMESOS2_UMFPACK)
if(rfddes_umfpack)
  rfddes_use(rfddes_backends umfpack.h libsuitesparse-dev/suitesparse)
endif()
rfddes_use(rfddes_backends zmumps_c.h libmumps-dev/mumps-mpi dmumps zmumps mumps_common)
target_link_libraries(rfddes_backends INTERFACE LAPACK::LAPACK ${CMAKE_DL_LIBS})

rfddes_find_library(superlu_dist)
if(NOT DEFINED RFDDES_ENABLE_SuperLUDist AND RFDDES_LIBRARY_superlu_dist)
  set(RFDDES_ENABLE_SuperLUDist ON)
endif()
if(RFDDES_ENABLE_SuperLUDist)
  rfddes_use(rfddes_backends superlu_zdefs.h libsuperlu-dist-dev/superlu_dist superlu_dist)
else()
  message(STATUS "RFDDES is built without SuperLU_DIST (Debian: libsuperlu-dist-dev; conda-forge: superlu_dist).")
endif()

rfddes_stop_if_lacking()

add_library(rfddes_zlib INTERFACE)
target_link_libraries(rfddes_zlib INTERFACE ZLIB::ZLIB)
