# The library as a CMake project of its own, on an installed Trilinos.

option(RFDDES_BUILD_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(RFDDES_TEST_FETCH "Let the test of the FetchContent example build the library again, and run" OFF)
option(RFDDES_WERROR "Treat compiler warnings as errors" OFF)
option(RFDDES_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RFDDES_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)

include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/CompilerSettings.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/ExternalLibraries.cmake)

add_library(rfddes SHARED ${core_sources})
add_library(RFDDES::all_libs ALIAS rfddes)
rfddes_compile_as_own(rfddes)
target_include_directories(rfddes INTERFACE
  $<BUILD_INTERFACE:${RFDDES_SOURCE_DIR}/src/api>
  $<BUILD_INTERFACE:${RFDDES_SOURCE_DIR}/src/amesos2>
  $<BUILD_INTERFACE:${RFDDES_SOURCE_DIR}/src/report>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(rfddes PUBLIC rfddes_tpetra PRIVATE rfddes_backends)
target_link_options(rfddes INTERFACE ${instrumentation})
# Releases only add to the interface, so programs linked against the first one keep running.
set_target_properties(rfddes PROPERTIES
  EXPORT_NAME all_libs
  VERSION ${PROJECT_VERSION}
  SOVERSION 0.1
  LIBRARY_OUTPUT_DIRECTORY ${RFDDES_BINARY_DIR}/lib)
