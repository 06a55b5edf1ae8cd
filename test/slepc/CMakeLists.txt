# A program for each SLEPc that was found. It knows nothing of RFDDES, and loads the solver as a user's program does.
set(ranks_of_rfddes_slepc 1 3)
set(ranks_of_rfddes_slepc_complex 2)
foreach(plugin IN LISTS rfddes_slepc_plugins)
  string(REPLACE rfddes_ "" name ${plugin})
  add_executable(rfddes_test_${name} main.cpp Fixture.cpp RequestsTest.cpp InputTest.cpp RefusalsTest.cpp)
  target_compile_features(rfddes_test_${name} PRIVATE cxx_std_17)
  target_compile_options(rfddes_test_${name} PRIVATE -O0)
  target_compile_definitions(rfddes_test_${name} PRIVATE RFDDES_SOURCE_DIR="${RFDDES_SOURCE_DIR}")
  target_link_libraries(rfddes_test_${name} PRIVATE ${plugin}_host GTest::gtest)
  add_dependencies(rfddes_test_${name} ${plugin})
  rfddes_add_mpi_test(NAME ${name} USUAL_RANKS ${ranks_of_${plugin}}
    COMMAND rfddes_test_${name} -dll_append $<TARGET_FILE:${plugin}>)

  # An instrumented library cannot be loaded into a plain interpreter.
  if(NOT RFDDES_SANITIZE)
    # Debian keeps each build's petsc4py and slepc4py beside its headers.
    list(TRANSFORM ${plugin}_INCLUDE_DIRS APPEND /../lib/python3/dist-packages OUTPUT_VARIABLE folders)
    string(JOIN ":" path ${RFDDES_SOURCE_DIR}/src/python ${folders})
    rfddes_add_mpi_test(NAME python.${name} RANKS 2
      COMMAND ${RFDDES_PYTHON} ${RFDDES_SOURCE_DIR}/test/python/test_petsc.py $<TARGET_FILE:${plugin}>
      ENVIRONMENT ${python_environment} PYTHONPATH=${path})
  endif()
endforeach()

if(rfddes_slepc_complex IN_LIST rfddes_slepc_plugins)
  rfddes_add_mpi_test(NAME slepc.wrong-library RANKS 1
    COMMAND rfddes_test_slepc -dll_append $<TARGET_FILE:rfddes_slepc_complex>
    PROPERTIES PASS_REGULAR_EXPRESSION "with complex scalars")
endif()
