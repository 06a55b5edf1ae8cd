# The optional solver for SLEPc. It leaves the targets of its libraries in rfddes_slepc_plugins.

set(rfddes_slepc_plugins)
if(DEFINED RFDDES_ENABLE_SLEPc AND NOT RFDDES_ENABLE_SLEPc)
  message(STATUS "RFDDES is built without its solver for SLEPc, since RFDDES_ENABLE_SLEPc is off.")
  return()
endif()

include(CheckCXXSourceCompiles)
find_package(PkgConfig QUIET)
file(GLOB slepc_sources CONFIGURE_DEPENDS ${RFDDES_SOURCE_DIR}/src/slepc/*.cpp)

# rfddes_add_slepc_plugin(<name> <folder>...): builds lib<name>.so, on the SLEPc that pkg-config finds if it looks in
# those folders first. The target <name>_host is that SLEPc. Sets `why_not` if there is none to use.
function(rfddes_add_slepc_plugin name)
  set(path "$ENV{PKG_CONFIG_PATH}")
  string(JOIN ":" search ${ARGN} ${path})
  set(ENV{PKG_CONFIG_PATH} "${search}")
  if(PKG_CONFIG_FOUND)
    pkg_search_module(${name} QUIET IMPORTED_TARGET slepc>=3.18 SLEPc>=3.18)
  endif()
  set(ENV{PKG_CONFIG_PATH} "${path}")
  if(NOT ${name}_FOUND)
    string(CONCAT why_not "pkg-config finds no SLEPc 3.18 or later. "
      "Install libslepc-real-dev or conda-forge's slepc, or set SLEPC_DIR and PETSC_DIR.")
    set(why_not "${why_not}" PARENT_SCOPE)
    return()
  endif()
  # PETSc's header refuses an MPI other than its own.
  set(CMAKE_REQUIRED_LIBRARIES PkgConfig::${name} MPI::MPI_CXX)
  set(CMAKE_REQUIRED_INCLUDES ${RFDDES_SOURCE_DIR}/src)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_CXX_STANDARD 17)
  check_cxx_source_compiles("#include <slepc/Petsc.hpp>\nint main() { return SlepcFinalize(); }" ${name}_FITS)
  if(NOT ${name}_FITS)
    unset(${name}_FITS CACHE)
    set(why_not "the SLEPc in ${${name}_PREFIX} does not fit. It needs double precision and the MPI of Trilinos."
      PARENT_SCOPE)
    return()
  endif()

  add_library(${name}_host INTERFACE)
  target_link_libraries(${name}_host INTERFACE PkgConfig::${name} MPI::MPI_CXX)
  add_library(${name} MODULE ${slepc_sources})
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_include_directories(${name} PRIVATE ${RFDDES_SOURCE_DIR}/src)
  target_compile_definitions(${name} PRIVATE RFDDES_SLEPC_ENTRY=PetscDLLibraryRegister_${name})
  target_link_libraries(${name} PRIVATE ${name}_host rfddes_c ${CMAKE_DL_LIBS})
  # PetscFinalize closes it, while Kokkos and others below it have work left for the exit.
  target_link_options(${name} PRIVATE LINKER:-z,nodelete)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY ${RFDDES_BINARY_DIR}/lib INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
  # A component of its own keeps it out of the Debian package, which would depend on SLEPc.
  install(TARGETS ${name} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT slepc)
  set(rfddes_slepc_plugins ${rfddes_slepc_plugins} ${name} PARENT_SCOPE)
  message(STATUS "RFDDES builds lib${name}.so for SLEPc ${${name}_VERSION} in ${${name}_PREFIX}.")
endfunction()

set(slepc_folders)
foreach(root $ENV{SLEPC_DIR} $ENV{PETSC_DIR} ${RFDDES_CONDA_PREFIX})
  list(APPEND slepc_folders ${root}/$ENV{PETSC_ARCH}/lib/pkgconfig ${root}/lib/pkgconfig)
endforeach()
rfddes_add_slepc_plugin(rfddes_slepc ${slepc_folders})
if(NOT rfddes_slepc_plugins AND RFDDES_ENABLE_SLEPc)
  message(FATAL_ERROR "RFDDES_ENABLE_SLEPc is on, but ${why_not}")
elseif(NOT rfddes_slepc_plugins)
  message(STATUS "RFDDES is built without its solver for SLEPc: ${why_not}")
endif()

# Debian installs a complex SLEPc beside the real one.
if(rfddes_slepc_plugins AND rfddes_slepc_PREFIX MATCHES "^/usr/lib/slepcdir/.*-real$"
   AND EXISTS /usr/lib/slepcdir/slepc-complex/lib/pkgconfig)
  rfddes_add_slepc_plugin(rfddes_slepc_complex
    /usr/lib/slepcdir/slepc-complex/lib/pkgconfig /usr/lib/petscdir/petsc-complex/lib/pkgconfig)
endif()
