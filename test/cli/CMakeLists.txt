# The parts of the program that need no solver are tested by themselves, and the whole through its command line.
set(cli ${RFDDES_SOURCE_DIR}/src/cli)
set(console ${cli}/Console.cpp ${cli}/Forecast.cpp ${cli}/Terminal.cpp)

add_executable(rfddes_test_cli ConsoleTest.cpp OptionsTest.cpp OutcomeTest.cpp SummaryTest.cpp
  ${console} ${cli}/DemoMembrane.cpp ${cli}/DemoPlate.cpp ${cli}/Options.cpp ${cli}/Outcome.cpp ${cli}/Summary.cpp)
rfddes_compile_as_own(rfddes_test_cli)
target_link_libraries(rfddes_test_cli PRIVATE rfddes_test_main rfddes_io rfddes)
rfddes_add_mpi_test(NAME cli USUAL_RANKS 1 3 COMMAND rfddes_test_cli)

add_executable(rfddes_lone_failure LoneFailure.cpp ${console} ${cli}/Outcome.cpp)
rfddes_compile_as_own(rfddes_lone_failure)
target_link_libraries(rfddes_lone_failure PRIVATE rfddes_io rfddes)

# The further arguments give the ranks, as for rfddes_add_mpi_test.
function(rfddes_add_program_test script program)
  # After a rank has failed, mpiexec would grant the others two seconds that they do not need.
  rfddes_add_mpi_test(NAME cli.${script} ${ARGN} THROUGH ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh
    COMMAND ${program} ENVIRONMENT OMPI_MCA_odls_base_sigkill_timeout=0 CMAKE_COMMAND=${CMAKE_COMMAND})
endfunction()

rfddes_add_program_test(answers rfddes_program USUAL_RANKS 1 2 3)
rfddes_add_program_test(refusals rfddes_program USUAL_RANKS 1 3)
rfddes_add_program_test(outputs rfddes_program USUAL_RANKS 1 3)
rfddes_add_program_test(engineering rfddes_program RANKS 1 2)
rfddes_add_program_test(kinds rfddes_program RANKS 1 3)
rfddes_add_program_test(labels rfddes_program RANKS 1 3)
rfddes_add_program_test(nodes rfddes_program RANKS 1 3)
rfddes_add_program_test(mesh rfddes_program RANKS 1 2)
rfddes_add_program_test(until-mass rfddes_program RANKS 1 3)
rfddes_add_program_test(memory rfddes_program RANKS 1 2)
rfddes_add_program_test(terminal rfddes_program RANKS 2)
rfddes_add_program_test(start rfddes_program RANKS 1 3)
rfddes_add_program_test(calculix rfddes_program RANKS 1 2)
rfddes_add_program_test(threads rfddes_program RANKS 1 2)
rfddes_add_program_test(demo rfddes_program RANKS 2)
rfddes_add_program_test(stalled rfddes_program RANKS 1)
rfddes_add_program_test(lone-failure rfddes_lone_failure RANKS 2)
