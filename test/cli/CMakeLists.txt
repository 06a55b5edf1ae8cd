# The parts of the program that need no solver are tested by themselves, and the whole through its command line.
set(cli ${PROJECT_SOURCE_DIR}/src/cli)

add_executable(test_cli OptionsTest.cpp OutcomeTest.cpp ${cli}/Console.cpp ${cli}/Options.cpp ${cli}/Outcome.cpp)
rfddes_compile_as_own(test_cli)
target_link_libraries(test_cli PRIVATE rfddes_test_main rfddes_io)
rfddes_add_mpi_test(NAME cli RANKS ${RFDDES_TEST_RANKS} COMMAND test_cli)

add_executable(lone_failure LoneFailure.cpp ${cli}/Console.cpp ${cli}/Outcome.cpp)
rfddes_compile_as_own(lone_failure)
target_link_libraries(lone_failure PRIVATE rfddes_io)

function(add_program_test script program)
  foreach(ranks IN LISTS ARGN)
    add_test(NAME cli.${script}.np${ranks}
      COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${ranks}
              ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS} $<TARGET_FILE:${program}>
              ${MPIEXEC_POSTFLAGS})
    # After a rank has failed, mpiexec would grant the others two seconds that they do not need.
    rfddes_set_mpi_properties(cli.${script}.np${ranks} ${ranks}
      OMPI_MCA_odls_base_sigkill_timeout=0 CMAKE_COMMAND=${CMAKE_COMMAND})
  endforeach()
endfunction()

add_program_test(answers rfddes_program ${RFDDES_TEST_RANKS})
add_program_test(refusals rfddes_program ${RFDDES_TEST_RANKS})
add_program_test(outputs rfddes_program ${RFDDES_TEST_RANKS})
add_program_test(demo rfddes_program 2)
add_program_test(lone-failure lone_failure 2)
