# Finds third-party libraries, and groups them in two targets:
#
#   rfddes_tpetra    what the public headers need, and so every user: MPI, Kokkos, Teuchos, Tpetra, Anasazi
#   rfddes_backends  what only the solver's own sources need: partitioners, orderings, factorisations, LAPACK
#
# Trilinos is found library by library. Its own package files load every optional dependency that it was built with,
# so on Debian they fail unless development packages that RFDDES never uses are installed too.

# Adds the directory that holds `header` to `target`. `package` is the Debian package to name if there is none.
function(rfddes_use_header target header package)
  string(MAKE_C_IDENTIFIER "RFDDES_INCLUDE_${header}" directory)
  find_path(${directory} ${header} PATH_SUFFIXES trilinos scotch)
  mark_as_advanced(${directory})
  if(NOT ${directory})
    message(FATAL_ERROR "${header} was not found. Install ${package}, or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  target_include_directories(${target} SYSTEM INTERFACE ${${directory}})
endfunction()

# As rfddes_use_header, and links the libraries named after `package`. Debian puts "trilinos_" before Trilinos's names.
function(rfddes_use target header package)
  rfddes_use_header(${target} ${header} ${package})
  foreach(name IN LISTS ARGN)
    find_library(RFDDES_LIBRARY_${name} NAMES ${name} trilinos_${name} NAMES_PER_DIR)
    mark_as_advanced(RFDDES_LIBRARY_${name})
    if(NOT RFDDES_LIBRARY_${name})
      message(FATAL_ERROR "lib${name} was not found. Install ${package}, or add its prefix to CMAKE_PREFIX_PATH.")
    endif()
    target_link_libraries(${target} INTERFACE ${RFDDES_LIBRARY_${name}})
  endforeach()
endfunction()

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Leave out the C++ bindings, which MPI 3 removed")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(LAPACK REQUIRED)
find_package(ZLIB REQUIRED)

add_library(rfddes_tpetra INTERFACE)
rfddes_use(rfddes_tpetra AnasaziSolverManager.hpp libtrilinos-anasazi-dev anasazi)
rfddes_use(rfddes_tpetra Tpetra_Core.hpp libtrilinos-tpetra-dev tpetra tpetraclassicnodeapi)
rfddes_use(rfddes_tpetra KokkosKernels_config.h libtrilinos-kokkos-kernels-dev kokkoskernels)
rfddes_use(rfddes_tpetra Teuchos_RCP.hpp libtrilinos-teuchos-dev
  teuchoskokkoscompat teuchosremainder teuchosnumerics teuchoscomm teuchosparameterlist teuchoscore)
rfddes_use(rfddes_tpetra Kokkos_Core.hpp libtrilinos-kokkos-dev kokkoscontainers kokkoscore)
target_link_libraries(rfddes_tpetra INTERFACE MPI::MPI_CXX)

add_library(rfddes_backends INTERFACE)
rfddes_use(rfddes_backends Amesos2_SolverCore.hpp libtrilinos-amesos2-dev amesos2)
rfddes_use(rfddes_backends BelosTpetraAdapter.hpp libtrilinos-belos-dev belos)
rfddes_use(rfddes_backends Zoltan2_PartitioningProblem.hpp libtrilinos-zoltan2-dev zoltan2)
rfddes_use(rfddes_backends Xpetra_Map.hpp libtrilinos-xpetra-dev xpetra)
rfddes_use(rfddes_backends zoltan.h libtrilinos-zoltan-dev zoltan)
rfddes_use(rfddes_backends trilinos_camd.h libtrilinos-trilinosss-dev trilinosss)
rfddes_use(rfddes_backends metis.h libmetis-dev metis)
rfddes_use(rfddes_backends ptscotch.h libptscotch-dev ptscotch scotch ptscotcherr)
rfddes_use(rfddes_backends zmumps_c.h libmumps-dev dmumps zmumps mumps_common)
target_link_libraries(rfddes_backends INTERFACE LAPACK::LAPACK ${CMAKE_DL_LIBS})
