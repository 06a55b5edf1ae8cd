if(NOT TARGET GTest::gtest)
  find_package(GTest REQUIRED)
endif()

add_library(rfddes_test_main OBJECT main.cpp)
rfddes_compile_as_own(rfddes_test_main)
target_include_directories(rfddes_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rfddes_test_main PUBLIC GTest::gtest rfddes_tpetra)
# As the suites, or newer compilers would not take its precompiled header for them.
target_compile_options(rfddes_test_main PRIVATE $<$<CONFIG:Release>:-O1>)

# It is preloaded into shells and launchers too, so it is not instrumented itself.
add_library(rfddes_mpi_leaks MODULE MpiLeaks.cpp)
rfddes_compile_as_own(rfddes_mpi_leaks)
set_target_properties(rfddes_mpi_leaks PROPERTIES LINK_OPTIONS "")
target_compile_options(rfddes_mpi_leaks PRIVATE -fno-sanitize=all)
target_link_libraries(rfddes_mpi_leaks PRIVATE ${CMAKE_DL_LIBS})

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(rfddes_test_common STATIC ${common_sources})
rfddes_compile_as_own(rfddes_test_common)
target_compile_definitions(rfddes_test_common INTERFACE RFDDES_SOURCE_DIR="${RFDDES_SOURCE_DIR}")
if(RFDDES_ENABLE_SuperLUDist)
  target_compile_definitions(rfddes_test_common INTERFACE RFDDES_HAVE_SUPERLU_DIST)
endif()
target_link_libraries(rfddes_test_common PUBLIC rfddes_test_main rfddes rfddes_backends)

# Most of the time for compiling a test goes into reading these. A compiler cache would not keep what uses them.
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  target_precompile_headers(rfddes_test_main PRIVATE <gtest/gtest.h> <Tpetra_CrsMatrix.hpp> <Tpetra_MultiVector.hpp>)
endif()
# rfddes_add_suite(<target> <source>...): a program of tests that use the helpers. The work is in those and the library.
function(rfddes_add_suite target)
  add_executable(${target} ${ARGN})
  rfddes_compile_as_own(${target})
  target_link_libraries(${target} PRIVATE rfddes_test_common)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(${target} REUSE_FROM rfddes_test_main)
  endif()
endfunction()
# Optimising all of Anasazi's solvers takes minutes.
set_source_files_properties(api/FactoryTest.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

# A folder with a CMakeLists.txt of its own describes its tests itself.
file(GLOB own_lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM own_lists REPLACE "/.*" "" OUTPUT_VARIABLE own_folders)
if(cli IN_LIST own_folders)
  add_subdirectory(cli)
endif()
if(RFDDES_FUZZ AND fuzz IN_LIST own_folders)
  add_subdirectory(fuzz)
endif()

# A program of its own shows as skipped where Tpetra has no complex scalars.
set(complex_manager ${CMAKE_CURRENT_SOURCE_DIR}/kinds/ComplexManagerTest.cpp)
rfddes_add_suite(rfddes_test_complex_manager ${complex_manager})
rfddes_add_mpi_test(NAME kinds.complex-manager USUAL_RANKS 1 3 COMMAND rfddes_test_complex_manager)

# A suite runs on 1 rank and on 3, which have an uneven cut and an even one below it, unless it is named here.
set(ranks_of_filter USUAL_RANKS 1)
set(ranks_of_mesh USUAL_RANKS 1)
# The halves of a cut, the shares of a file, a failure on each rank; and other random cases for each number.
foreach(folder ldlt symbolic io support storage property)
  set(ranks_of_${folder} USUAL_RANKS 1 2 3)
endforeach()
# What is selected and measured does not depend on how the ranks are cut.
set(ranks_of_spectrum USUAL_RANKS 1 2)
# Its hundreds of solves take ten times as long with more ranks than cores.
set(ranks_of_faults USUAL_RANKS 1 2)
# 4 are two groups of two ranks each.
set(ranks_of_levels USUAL_RANKS 1 3 RANKS 4)
# 7 have three levels of separators between ranks, with halves of unequal size, and a grid that leaves one rank out.
set(ranks_of_ranks USUAL_RANKS 1 2 3 RANKS 7)

# Every other folder that holds *Test.cpp files becomes one program, rfddes_test_<folder>.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*Test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders ${own_folders})
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(REMOVE_ITEM sources ${complex_manager})
  if(folder STREQUAL mesh)
    list(APPEND sources io/Fixtures.cpp)
  endif()
  if(folder MATCHES "^(io|mesh|c)$")
    add_executable(rfddes_test_${folder} ${sources})
    rfddes_compile_as_own(rfddes_test_${folder})
    target_link_libraries(rfddes_test_${folder} PRIVATE rfddes_test_main rfddes_io
      $<IF:$<STREQUAL:${folder},c>,rfddes_c,rfddes>)
  else()
    rfddes_add_suite(rfddes_test_${folder} ${sources})
  endif()
  if(NOT DEFINED ranks_of_${folder})
    set(ranks_of_${folder} USUAL_RANKS 1 3)
  endif()
  rfddes_add_mpi_test(NAME ${folder} ${ranks_of_${folder}} COMMAND rfddes_test_${folder})
endforeach()

# Solvers that outlive MPI and Kokkos need a main() of their own. They cannot free their communicators any more.
add_executable(rfddes_late_destruction lifetime/LateDestruction.cpp)
rfddes_compile_as_own(rfddes_late_destruction)
target_link_libraries(rfddes_late_destruction PRIVATE rfddes_test_common)
rfddes_add_mpi_test(NAME lifetime.kokkos-first USUAL_RANKS 1 3 COMMAND rfddes_late_destruction
  ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
rfddes_add_mpi_test(NAME lifetime.mpi-first RANKS 2 COMMAND rfddes_late_destruction mpi-first
  ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)

# How MPI starts and ends, in the program and under a caller of the C library.
set(lifetime ${CMAKE_CURRENT_SOURCE_DIR}/lifetime)
add_executable(rfddes_caller_without_mpi lifetime/CallerWithoutMpi.cpp)
rfddes_compile_as_own(rfddes_caller_without_mpi)
target_link_libraries(rfddes_caller_without_mpi PRIVATE rfddes_c rfddes_tpetra)
rfddes_add_mpi_test(NAME lifetime.exit RANKS 2 THROUGH ${lifetime}/exit.sh COMMAND rfddes_caller_without_mpi
  ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
set(scripts lone)
# AddressSanitizer maps terabytes.
if(NOT RFDDES_SANITIZE)
  list(APPEND scripts limits)
endif()
foreach(script IN LISTS scripts)
  set(name ${rfddes_test_prefix}lifetime.${script})
  add_test(NAME ${name}.c COMMAND bash ${lifetime}/${script}.sh 1 $<TARGET_FILE:rfddes_caller_without_mpi>)
  add_test(NAME ${name}.program
    COMMAND bash ${lifetime}/${script}.sh 1 $<TARGET_FILE:rfddes_program> solve chain.mtx --smallest 40)
  set_tests_properties(${name}.c ${name}.program PROPERTIES
    ENVIRONMENT "${RFDDES_TEST_ENVIRONMENT}" TIMEOUT ${RFDDES_TEST_TIMEOUT} LABELS RFDDES)
endforeach()

# The rest tests what the stand-alone build installs. scripts/test-tribits does the like for Trilinos.
if(rfddes_in_trilinos)
  return()
endif()

add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DSOURCE=${RFDDES_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/Layers.cmake)

# Each public header compiles alone, with no more than a user's include path.
set(header_sources)
foreach(header IN LISTS public_headers)
  cmake_path(GET header FILENAME name)
  file(CONFIGURE OUTPUT headers/${name}.cpp CONTENT "#include <${name}>\n")
  list(APPEND header_sources ${CMAKE_CURRENT_BINARY_DIR}/headers/${name}.cpp)
endforeach()
add_library(rfddes_headers_alone OBJECT EXCLUDE_FROM_ALL ${header_sources})
target_link_libraries(rfddes_headers_alone PRIVATE RFDDES::all_libs)
add_test(NAME headers
  COMMAND ${CMAKE_COMMAND} --build ${CMAKE_BINARY_DIR} --config $<CONFIG> --target rfddes_headers_alone)
set_tests_properties(headers PROPERTIES RUN_SERIAL ON TIMEOUT 900)

# The reference of the public headers, which must come without a warning.
configure_file(${RFDDES_SOURCE_DIR}/cmake/Doxyfile.in Doxyfile @ONLY)
add_custom_target(reference COMMAND doxygen ${CMAKE_CURRENT_BINARY_DIR}/Doxyfile)
add_test(NAME reference COMMAND doxygen ${CMAKE_CURRENT_BINARY_DIR}/Doxyfile)

# An instrumented library cannot be loaded into a plain interpreter.
if(NOT RFDDES_SANITIZE)
  include(Python.cmake)
endif()
add_subdirectory(slepc)
include(Package.cmake)
