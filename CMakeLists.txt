cmake_minimum_required(VERSION 3.22)
set(rfddes_version 0.2.0)
include(cmake/Sources.cmake)

# Either file defines the shared or static library `rfddes`, and the interface targets that the rest links:
#
#   rfddes_tpetra    what the public headers need, and so every user: MPI, Kokkos, Teuchos, Tpetra, Amesos2, Anasazi, Belos
#   rfddes_backends  what only the solver's own sources need: partitioners, orderings, factorisations, LAPACK
#   rfddes_zlib      what the readers of files need
if(PACKAGE_NAME STREQUAL "RFDDES" AND COMMAND tribits_package)
  tribits_package(RFDDES)
  set(rfddes_in_trilinos ON)
  include(cmake/InTrilinos.cmake)
else()
  project(RFDDES VERSION ${rfddes_version} LANGUAGES CXX
    DESCRIPTION "Every eigenpair of a sparse symmetric pencil in an interval")
  set(rfddes_in_trilinos OFF)
  include(cmake/StandAlone.cmake)
endif()

if(RFDDES_ENABLE_SuperLUDist)
  set_property(SOURCE src/amesos2/SuperLuDist.cpp APPEND PROPERTY COMPILE_DEFINITIONS RFDDES_HAVE_SUPERLU_DIST)
endif()

# GCC leaves some narrow kernels without fused operations. A column would then round by how threads share the columns.
set_property(SOURCE src/ldlt/Sweep.cpp APPEND PROPERTY COMPILE_OPTIONS
  $<$<CXX_COMPILER_ID:GNU>:--param=avoid-fma-max-bits=0>)

add_library(rfddes_io STATIC ${io_sources})
rfddes_compile_as_own(rfddes_io)
target_link_libraries(rfddes_io PUBLIC rfddes_tpetra rfddes_zlib)

# The C interface is a library of its own, so that its users link nothing else.
get_target_property(library_type rfddes TYPE)
string(REPLACE _LIBRARY "" library_type ${library_type})
add_library(rfddes_c ${library_type} ${c_sources})
add_library(RFDDES::c ALIAS rfddes_c)
rfddes_compile_as_own(rfddes_c)
target_include_directories(rfddes_c INTERFACE $<BUILD_INTERFACE:${RFDDES_SOURCE_DIR}/src/c>)
target_link_libraries(rfddes_c PRIVATE rfddes_io rfddes)
# It must stay loaded for the function that ends MPI at exit.
target_link_options(rfddes_c INTERFACE ${instrumentation} PRIVATE LINKER:-z,nodelete)
set_target_properties(rfddes_io PROPERTIES POSITION_INDEPENDENT_CODE ON)
set_target_properties(rfddes_c PROPERTIES EXPORT_NAME c SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY ${RFDDES_BINARY_DIR}/lib)

add_executable(rfddes_program ${program_sources})
add_executable(RFDDES::program ALIAS rfddes_program)
rfddes_compile_as_own(rfddes_program)
target_link_libraries(rfddes_program PRIVATE rfddes_io rfddes ${CMAKE_DL_LIBS})
set_target_properties(rfddes_program PROPERTIES OUTPUT_NAME rfddes RUNTIME_OUTPUT_DIRECTORY ${RFDDES_BINARY_DIR}/bin)

include(cmake/MpiTests.cmake)
if(rfddes_in_trilinos)
  install(TARGETS rfddes_program DESTINATION ${${PROJECT_NAME}_INSTALL_RUNTIME_DIR} COMPONENT ${PACKAGE_NAME})
  install(TARGETS rfddes_c DESTINATION ${${PROJECT_NAME}_INSTALL_LIB_DIR} COMPONENT ${PACKAGE_NAME})
  install(FILES ${c_headers} DESTINATION ${${PROJECT_NAME}_INSTALL_INCLUDE_DIR} COMPONENT ${PACKAGE_NAME})
  tribits_add_test_directories(test)
  tribits_add_example_directories(example)
  tribits_package_postprocess()
  rfddes_complete_package_files()
elseif(RFDDES_WHEEL)
  include(cmake/Wheel.cmake)
else()
  include(cmake/Install.cmake)
  include(cmake/Slepc.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/DebianPackage.cmake)
  endif()
  if(RFDDES_BUILD_TESTS)
    enable_testing()
    add_subdirectory(test)
    add_subdirectory(example)
    add_subdirectory(benchmark)
  endif()
endif()
