find_package(GTest REQUIRED)

add_library(rfddes_test_main OBJECT main.cpp)
rfddes_compile_as_own(rfddes_test_main)
target_include_directories(rfddes_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rfddes_test_main PUBLIC GTest::gtest rfddes_tpetra)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(rfddes_test_common STATIC ${common_sources})
rfddes_compile_as_own(rfddes_test_common)
target_compile_definitions(rfddes_test_common INTERFACE RFDDES_SOURCE_DIR="${RFDDES_SOURCE_DIR}")
if(RFDDES_ENABLE_SuperLUDist)
  target_compile_definitions(rfddes_test_common INTERFACE RFDDES_HAVE_SUPERLU_DIST)
endif()
target_link_libraries(rfddes_test_common PUBLIC rfddes_test_main rfddes rfddes_backends)

# A folder with a CMakeLists.txt of its own describes its tests itself.
file(GLOB own_lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM own_lists REPLACE "/.*" "" OUTPUT_VARIABLE own_folders)
if(cli IN_LIST own_folders)
  add_subdirectory(cli)
endif()
if(RFDDES_FUZZ AND fuzz IN_LIST own_folders)
  add_subdirectory(fuzz)
endif()

# Every other folder that holds *Test.cpp files becomes one program, rfddes_test_<folder>.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*Test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders ${own_folders})
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(rfddes_test_${folder} ${sources})
  rfddes_compile_as_own(rfddes_test_${folder})
  if(folder STREQUAL "io")
    target_link_libraries(rfddes_test_${folder} PRIVATE rfddes_test_main rfddes_io rfddes)
  elseif(folder STREQUAL "c")
    target_link_libraries(rfddes_test_${folder} PRIVATE rfddes_test_main rfddes_io rfddes_c)
  else()
    target_link_libraries(rfddes_test_${folder} PRIVATE rfddes_test_common)
  endif()
  set(ranks ${RFDDES_TEST_RANKS})
  if(folder STREQUAL "levels")
    # Two groups of two ranks each.
    list(APPEND ranks 4)
  elseif(folder STREQUAL "ranks")
    # Three levels of separators between ranks, with halves of unequal size, and a grid that leaves one rank out.
    list(APPEND ranks 7)
  endif()
  rfddes_add_mpi_test(NAME ${folder} RANKS ${ranks} COMMAND rfddes_test_${folder})
endforeach()

# Solvers that outlive MPI and Kokkos need a main() of their own. They cannot free their communicators any more.
add_executable(rfddes_late_destruction lifetime/LateDestruction.cpp)
rfddes_compile_as_own(rfddes_late_destruction)
target_link_libraries(rfddes_late_destruction PRIVATE rfddes_test_common)
rfddes_add_mpi_test(NAME lifetime.kokkos-first RANKS ${RFDDES_TEST_RANKS} COMMAND rfddes_late_destruction
  ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
rfddes_add_mpi_test(NAME lifetime.mpi-first RANKS 2 COMMAND rfddes_late_destruction mpi-first
  ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)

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
include(Package.cmake)
