cmake_minimum_required(VERSION 3.22)
project(RFDDES VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Every eigenpair of a sparse symmetric pencil in an interval")

option(RFDDES_BUILD_TESTS "Build the tests and the example" ${PROJECT_IS_TOP_LEVEL})
option(RFDDES_WERROR "Treat compiler warnings as errors" OFF)
option(RFDDES_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RFDDES_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)

include(GNUInstallDirs)
include(cmake/CompilerSettings.cmake)
include(cmake/ExternalLibraries.cmake)

set(core_folders api spectrum method interface interior projection pencil partition filter factor support)
list(TRANSFORM core_folders REPLACE "(.+)" "src/\\1/*.cpp" OUTPUT_VARIABLE core_patterns)
file(GLOB core_sources CONFIGURE_DEPENDS ${core_patterns})
file(GLOB io_sources CONFIGURE_DEPENDS src/io/*.cpp)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
file(GLOB public_headers CONFIGURE_DEPENDS src/api/RFDDES_*.hpp)

add_library(rfddes SHARED ${core_sources})
add_library(RFDDES::all_libs ALIAS rfddes)
rfddes_compile_as_own(rfddes)
target_include_directories(rfddes INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/api>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(rfddes PUBLIC rfddes_tpetra PRIVATE rfddes_backends)
# Lets the compiler inline the library's functions into each other.
target_compile_options(rfddes PRIVATE -fno-semantic-interposition)
target_link_options(rfddes INTERFACE ${instrumentation})
set_target_properties(rfddes PROPERTIES
  EXPORT_NAME all_libs
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_library(rfddes_io STATIC ${io_sources})
rfddes_compile_as_own(rfddes_io)
target_link_libraries(rfddes_io PUBLIC rfddes_tpetra ZLIB::ZLIB)

add_executable(rfddes_program ${program_sources})
rfddes_compile_as_own(rfddes_program)
target_link_libraries(rfddes_program PRIVATE rfddes rfddes_io ${CMAKE_DL_LIBS})
set_target_properties(rfddes_program PROPERTIES OUTPUT_NAME rfddes RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/Install.cmake)

if(RFDDES_BUILD_TESTS)
  enable_testing()
  include(cmake/MpiTests.cmake)
  add_subdirectory(test)
  add_subdirectory(example)
  add_subdirectory(benchmark)
endif()
