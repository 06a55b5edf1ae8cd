# Each example checks its own answer.
foreach(example membrane free_beam any_solver column bands design_loop)
  add_executable(rfddes_example_${example} ${example}.cpp)
  target_link_libraries(rfddes_example_${example} PRIVATE rfddes)
  set_target_properties(rfddes_example_${example} PROPERTIES OUTPUT_NAME ${example})
endforeach()
# Optimising all of Anasazi's solvers takes minutes.
target_compile_options(rfddes_example_any_solver PRIVATE -O0)

set(here ${CMAKE_CURRENT_SOURCE_DIR})
rfddes_add_mpi_test(NAME example.membrane USUAL_RANKS 1 3
  COMMAND rfddes_example_membrane ${here}/membrane.xml)
rfddes_add_mpi_test(NAME example.free_beam USUAL_RANKS 1 3
  COMMAND rfddes_example_free_beam ${CMAKE_CURRENT_BINARY_DIR}/modes.vtk PROPERTIES RESOURCE_LOCK modes.vtk)
rfddes_add_mpi_test(NAME example.any_solver RANKS 1 2 THROUGH ${RFDDES_SOURCE_DIR}/test/example/any_solver.sh
  COMMAND rfddes_example_any_solver)
rfddes_add_mpi_test(NAME example.column RANKS 1 3 COMMAND rfddes_example_column)
rfddes_add_mpi_test(NAME example.bands RANKS 1 3 COMMAND rfddes_example_bands)
rfddes_add_mpi_test(NAME example.design_loop RANKS 1 3 COMMAND rfddes_example_design_loop)

# These see rfddes.h or its Fortran module, and nothing of Trilinos. Inside it, its own languages apply.
if(NOT rfddes_in_trilinos)
  enable_language(C)
  add_executable(rfddes_example_string string.c)
  target_link_libraries(rfddes_example_string PRIVATE RFDDES::c m)
  rfddes_add_mpi_test(NAME example.string RANKS 1 COMMAND rfddes_example_string)

  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
    find_package(MPI COMPONENTS Fortran)
  endif()
  if(MPI_Fortran_FOUND)
    add_library(rfddes_example_module STATIC ${RFDDES_SOURCE_DIR}/src/c/rfddes.f90)
    target_link_libraries(rfddes_example_module PUBLIC RFDDES::c)
    add_executable(rfddes_example_springs springs.f90)
    target_link_libraries(rfddes_example_springs PRIVATE rfddes_example_module)
    rfddes_add_mpi_test(NAME example.springs RANKS 1 COMMAND rfddes_example_springs)
    add_executable(rfddes_example_ring ring.f90)
    target_link_libraries(rfddes_example_ring PRIVATE rfddes_example_module MPI::MPI_Fortran)
    rfddes_add_mpi_test(NAME example.ring RANKS 1 3 COMMAND rfddes_example_ring)
  else()
    message(WARNING "The Fortran module is not tested, since no Fortran compiler with MPI was found.")
  endif()
endif()

if(RFDDES_TEST_FETCH OR (NOT rfddes_in_trilinos AND CMAKE_GENERATOR STREQUAL Ninja))
  # It tests the way in, not the speed, so it spares the time of the optimiser.
  add_test(NAME example.fetch_content COMMAND bash ${RFDDES_SOURCE_DIR}/test/example/fetch_content.sh
    $<IF:$<BOOL:${RFDDES_TEST_FETCH}>,whole,quick>
    ${CMAKE_COMMAND} -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
    "-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DNDEBUG")
  set_tests_properties(example.fetch_content PROPERTIES
    ENVIRONMENT "${RFDDES_TEST_ENVIRONMENT}" RUN_SERIAL "${RFDDES_TEST_FETCH}" TIMEOUT 1800)
endif()
