# Finds the third-party libraries of the stand-alone build, and groups them in the targets that CMakeLists.txt lists.
#
# Trilinos is found library by library. Its own package files load every optional dependency that it was built with,
# so on Debian they fail unless development packages that RFDDES never uses are installed too.

# Adds the directory that holds `header` to `target`. `package` is the Debian package to name if there is none.
function(rfddes_use_header target header package)
  string(MAKE_C_IDENTIFIER "RFDDES_INCLUDE_${header}" directory)
  find_path(${directory} ${header} PATH_SUFFIXES trilinos kokkos scotch superlu-dist)
  mark_as_advanced(${directory})
  if(NOT ${directory})
    message(FATAL_ERROR "${header} was not found. Install ${package}, or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  target_include_directories(${target} SYSTEM INTERFACE ${${directory}})
endfunction()

# Sets RFDDES_LIBRARY_<name>. Debian puts "trilinos_" before Trilinos's names. Further arguments go to find_library.
function(rfddes_find_library name)
  find_library(RFDDES_LIBRARY_${name} NAMES ${name} trilinos_${name} NAMES_PER_DIR ${ARGN})
  mark_as_advanced(RFDDES_LIBRARY_${name})
endfunction()

# As rfddes_use_header, and links the libraries named after `package`.
function(rfddes_use target header package)
  rfddes_use_header(${target} ${header} ${package})
  foreach(name IN LISTS ARGN)
    rfddes_find_library(${name})
    if(NOT RFDDES_LIBRARY_${name})
      message(FATAL_ERROR "lib${name} was not found. Install ${package}, or add its prefix to CMAKE_PREFIX_PATH.")
    endif()
    target_link_libraries(${target} INTERFACE ${RFDDES_LIBRARY_${name}})
  endforeach()
endfunction()

# Links those of the named libraries that this Trilinos has. Only its own directory counts, lest two get mixed.
function(rfddes_use_if_present target)
  cmake_path(GET RFDDES_LIBRARY_tpetra PARENT_PATH directory)
  foreach(name IN LISTS ARGN)
    rfddes_find_library(${name} PATHS ${directory} NO_DEFAULT_PATH)
    if(RFDDES_LIBRARY_${name})
      target_link_libraries(${target} INTERFACE ${RFDDES_LIBRARY_${name}})
    endif()
  endforeach()
endfunction()

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Leave out the C++ bindings, which MPI 3 removed")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(LAPACK REQUIRED)
find_package(ZLIB REQUIRED)

add_library(rfddes_tpetra INTERFACE)
rfddes_use(rfddes_tpetra Amesos2_SolverCore.hpp libtrilinos-amesos2-dev amesos2)
rfddes_use(rfddes_tpetra AnasaziSolverManager.hpp libtrilinos-anasazi-dev anasazi)
rfddes_use(rfddes_tpetra BelosTpetraAdapter.hpp libtrilinos-belos-dev belos)
rfddes_use(rfddes_tpetra Tpetra_Core.hpp libtrilinos-tpetra-dev tpetra)
rfddes_use(rfddes_tpetra KokkosKernels_config.h libtrilinos-kokkos-kernels-dev kokkoskernels)
rfddes_use(rfddes_tpetra Teuchos_RCP.hpp libtrilinos-teuchos-dev
  teuchoskokkoscompat teuchosremainder teuchosnumerics teuchoscomm teuchosparameterlist teuchoscore)
rfddes_use(rfddes_tpetra Kokkos_Core.hpp libtrilinos-kokkos-dev kokkoscontainers kokkoscore)
rfddes_use_if_present(rfddes_tpetra anasazitpetra belostpetra tpetraclassic tpetraclassicnodeapi)
target_link_libraries(rfddes_tpetra INTERFACE MPI::MPI_CXX)

file(STRINGS ${RFDDES_INCLUDE_Kokkos_Core_hpp}/KokkosCore_config.h rfddes_openmp REGEX "^#define KOKKOS_ENABLE_OPENMP$")
if(rfddes_openmp)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(rfddes_tpetra INTERFACE OpenMP::OpenMP_CXX)
endif()

add_library(rfddes_backends INTERFACE)
rfddes_use(rfddes_backends Zoltan2_PartitioningProblem.hpp libtrilinos-zoltan2-dev zoltan2)
rfddes_use(rfddes_backends Xpetra_Map.hpp libtrilinos-xpetra-dev xpetra)
rfddes_use(rfddes_backends zoltan.h libtrilinos-zoltan-dev zoltan)
rfddes_use(rfddes_backends trilinos_camd.h libtrilinos-trilinosss-dev trilinosss)
rfddes_use(rfddes_backends metis.h libmetis-dev metis)
rfddes_use(rfddes_backends ptscotch.h libptscotch-dev ptscotch scotch ptscotcherr)
rfddes_use(rfddes_backends zmumps_c.h libmumps-dev dmumps zmumps mumps_common)
target_link_libraries(rfddes_backends INTERFACE LAPACK::LAPACK ${CMAKE_DL_LIBS})

rfddes_find_library(superlu_dist)
if(NOT DEFINED RFDDES_ENABLE_SuperLUDist AND RFDDES_LIBRARY_superlu_dist)
  set(RFDDES_ENABLE_SuperLUDist ON)
endif()
if(RFDDES_ENABLE_SuperLUDist)
  rfddes_use(rfddes_backends superlu_zdefs.h libsuperlu-dist-dev superlu_dist)
else()
  message(STATUS "RFDDES is built without SuperLU_DIST, which libsuperlu-dist-dev provides.")
endif()

add_library(rfddes_zlib INTERFACE)
target_link_libraries(rfddes_zlib INTERFACE ZLIB::ZLIB)
