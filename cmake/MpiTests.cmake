# Registers tests that run under mpiexec.

set(RFDDES_TEST_RANKS 1 2 3 CACHE STRING "The numbers of ranks on which the tests run")

# Open MPI reads its settings from the environment, and other MPI libraries ignore them.
set(RFDDES_TEST_ENVIRONMENT
  # Containers run as root.
  OMPI_ALLOW_RUN_AS_ROOT=1
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  # There may be more ranks than cores. A rank that spins while it waits then starves the one it waits for.
  OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_mpi_yield_when_idle=1
  OPENBLAS_NUM_THREADS=1
  # All ranks share a machine, so probing for networks only delays the start.
  OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader
  # Containers commonly forbid one process to read the memory of another.
  OMPI_MCA_btl_vader_single_copy_mechanism=none
  # mpiexec gives each rank a terminal, which would fill the logs with colour codes.
  GTEST_COLOR=no)

set(RFDDES_TEST_TIMEOUT 300)
if(RFDDES_SANITIZE)
  set(RFDDES_TEST_TIMEOUT 3000)
  # Open MPI is built without frame pointers, so only the slow unwinder reaches the frames that identify its leaks.
  # GCC 12's leak checker guesses the bounds of dynamic thread-local storage, and crashes when it guesses wrong.
  list(APPEND RFDDES_TEST_ENVIRONMENT
    ASAN_OPTIONS=fast_unwind_on_malloc=0:intercept_tls_get_addr=0
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_LIST_DIR}/OpenMpiLeaks.supp:print_suppressions=0
    UBSAN_OPTIONS=print_stacktrace=1)
endif()

# Prepares a test that starts mpiexec on so many ranks. Further arguments join its environment.
function(rfddes_set_mpi_properties test ranks)
  # Launchers that share a session directory race to create and to remove it.
  set(session ${PROJECT_BINARY_DIR}/Testing/mpi/${test})
  file(MAKE_DIRECTORY ${session})
  set(environment ${RFDDES_TEST_ENVIRONMENT} OMPI_MCA_orte_tmpdir_base=${session} ${ARGN})
  set_tests_properties(${test} PROPERTIES
    ENVIRONMENT "${environment}" PROCESSORS ${ranks} TIMEOUT ${RFDDES_TEST_TIMEOUT})
endfunction()

# rfddes_add_mpi_test(NAME <name> RANKS <count>... COMMAND <target or program> <argument>...)
#
# Adds the test <name>.np<count> for each count.
function(rfddes_add_mpi_test)
  cmake_parse_arguments(PARSE_ARGV 0 test "" NAME "RANKS;COMMAND")
  list(POP_FRONT test_COMMAND program)
  if(TARGET ${program})
    set(program $<TARGET_FILE:${program}>)
  endif()
  foreach(ranks IN LISTS test_RANKS)
    add_test(NAME ${test_NAME}.np${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS} ${program}
              ${MPIEXEC_POSTFLAGS} ${test_COMMAND})
    rfddes_set_mpi_properties(${test_NAME}.np${ranks} ${ranks})
  endforeach()
endfunction()
