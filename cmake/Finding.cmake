# Finds headers and libraries by name, and names all that is missing in one message.

# An active conda environment that has Trilinos is the only place to look: the system's libraries are for another MPI.
# The choice lasts as long as the build directory.
if(NOT DEFINED RFDDES_CONDA_PREFIX AND NOT DEFINED RFDDES_LIBRARY_tpetra
   AND DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/include/Tpetra_Core.hpp")
  set(RFDDES_CONDA_PREFIX "$ENV{CONDA_PREFIX}" CACHE PATH "The conda environment that has Trilinos")
endif()
set(rfddes_search)
if(RFDDES_CONDA_PREFIX)
  list(PREPEND CMAKE_PREFIX_PATH ${RFDDES_CONDA_PREFIX})
  set(rfddes_search NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
endif()

# Notes that `what` was not found. `packages` is "<Debian's package>/<conda-forge's>".
function(rfddes_lack what packages)
  string(REPLACE "/" "; conda-forge: " packages ${packages})
  set_property(GLOBAL APPEND_STRING PROPERTY RFDDES_MISSING "  ${what} (Debian: ${packages})\n")
endfunction()

function(rfddes_stop_if_lacking)
  get_property(missing GLOBAL PROPERTY RFDDES_MISSING)
  if(missing)
    message(FATAL_ERROR "These were not found:\n${missing}Install them, or add their prefix to CMAKE_PREFIX_PATH. "
      "cmake/conda/environment.yml describes a conda environment that has them all.")
  endif()
endfunction()

# Sets RFDDES_LIBRARY_<name>. Debian puts "trilinos_" before Trilinos's names. Further arguments go to find_library.
function(rfddes_find_library name)
  find_library(RFDDES_LIBRARY_${name} NAMES ${name} trilinos_${name} NAMES_PER_DIR ${ARGN} ${rfddes_search})
  mark_as_advanced(RFDDES_LIBRARY_${name})
endfunction()

# Adds the directory that holds `header` to `target`, and links the libraries named after `packages`.
function(rfddes_use target header packages)
  string(MAKE_C_IDENTIFIER "RFDDES_INCLUDE_${header}" directory)
  find_path(${directory} ${header} PATH_SUFFIXES trilinos kokkos scotch superlu-dist suitesparse ${rfddes_search})
  mark_as_advanced(${directory})
  if(NOT ${directory})
    rfddes_lack(${header} ${packages})
    return()
  endif()
  # CMake would refuse to export a plain path into the build directory, where the scripts keep their environment.
  target_include_directories(${target} SYSTEM INTERFACE $<1:${${directory}}>)
  foreach(name IN LISTS ARGN)
    rfddes_find_library(${name})
    if(RFDDES_LIBRARY_${name})
      target_link_libraries(${target} INTERFACE ${RFDDES_LIBRARY_${name}})
    else()
      rfddes_lack(lib${name} ${packages})
    endif()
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

# Sets `result` to the line of a configuration header that defines `macro`, a regular expression; or to nothing.
function(rfddes_read_definition result header macro)
  set(line "")
  if(EXISTS ${header})
    file(STRINGS ${header} line REGEX "^#define ${macro}$")
  endif()
  set(${result} "${line}" PARENT_SCOPE)
endfunction()
