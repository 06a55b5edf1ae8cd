# Registers tests that run under mpiexec.

set(RFDDES_TEST_RANKS "" CACHE STRING "The numbers of ranks on which the tests run; empty leaves each suite its own")
set(RFDDES_TEST_THREADS 2 CACHE STRING "The threads of each rank in the tests, if Kokkos has OpenMP")

# Each MPI reads its own settings from the environment, and ignores the others.
set(RFDDES_TEST_ENVIRONMENT
  # Containers run as root.
  OMPI_ALLOW_RUN_AS_ROOT=1
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  # There may be more ranks than cores. A rank that spins while it waits then starves the one it waits for.
  OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_mpi_yield_when_idle=1
  # The same for Open MPI 5 and later. Version 6 would print that it has newer names for them.
  PMIX_MCA_mca_base_suppress_deprecated_warning=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  PRTE_MCA_hwloc_default_binding_policy=none
  # MPICH's collectives in shared memory never yield, and make files, which fails where a test limits their size.
  MPIR_CVAR_DEVICE_COLLECTIVES=none
  # Threads must yield too.
  OMP_NUM_THREADS=${RFDDES_TEST_THREADS}
  OMP_PROC_BIND=false
  OMP_WAIT_POLICY=passive
  KOKKOS_DISABLE_WARNINGS=TRUE
  OPENBLAS_NUM_THREADS=1
  # All ranks share a machine, so probing for networks only delays the start.
  OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader
  # Containers commonly forbid one process to read the memory of another.
  OMPI_MCA_btl_vader_single_copy_mechanism=none
  # mpiexec gives each rank a terminal, which would fill the logs with colour codes.
  GTEST_COLOR=no)

cmake_host_system_information(RESULT rfddes_cores QUERY NUMBER_OF_LOGICAL_CORES)
# The launcher of MPICH calls itself HYDRA.
execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE rfddes_launcher_version ERROR_QUIET)
set(RFDDES_TEST_TIMEOUT 300)
if(RFDDES_SANITIZE)
  set(RFDDES_TEST_TIMEOUT 3000)
  # GCC 12's leak checker guesses the bounds of dynamic thread-local storage, and crashes when it guesses wrong.
  list(APPEND RFDDES_TEST_ENVIRONMENT
    LD_PRELOAD=$<TARGET_FILE:rfddes_mpi_leaks>
    ASAN_OPTIONS=verify_asan_link_order=0:intercept_tls_get_addr=0
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_LIST_DIR}/LibraryLeaks.supp:print_suppressions=0
    UBSAN_OPTIONS=print_stacktrace=1)
endif()

# rfddes_add_mpi_test(NAME <name> [USUAL_RANKS <count>...] [RANKS <count>...] [THROUGH <script>]
#                     COMMAND <target or program> <argument>...
#                     [ENVIRONMENT <variable>=<value>...] [PROPERTIES <property> <value>...])
#
# Adds the test <name>.np<count> for each count; RFDDES_TEST_RANKS replaces the usual ones. With THROUGH, the test is
# that bash script, and its arguments are the count and the whole command that starts the program. A test that exits
# with 77 shows as skipped.
function(rfddes_add_mpi_test)
  cmake_parse_arguments(PARSE_ARGV 0 test "" "NAME;THROUGH" "USUAL_RANKS;RANKS;COMMAND;ENVIRONMENT;PROPERTIES")
  list(POP_FRONT test_COMMAND program)
  if(TARGET ${program})
    set(program $<TARGET_FILE:${program}>)
  endif()
  if(test_USUAL_RANKS AND RFDDES_TEST_RANKS)
    set(test_USUAL_RANKS ${RFDDES_TEST_RANKS})
  endif()
  set(counts ${test_USUAL_RANKS} ${test_RANKS})
  list(REMOVE_DUPLICATES counts)
  foreach(ranks IN LISTS counts)
    if(rfddes_most_ranks AND ranks GREATER rfddes_most_ranks)
      continue()
    endif()
    set(name ${rfddes_test_prefix}${test_NAME}.np${ranks})
    set(script)
    if(test_THROUGH)
      set(script bash ${test_THROUGH} ${ranks})
    endif()
    add_test(NAME ${name} COMMAND ${script} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS}
                                  ${program} ${MPIEXEC_POSTFLAGS} ${test_COMMAND})
    # Launchers that share a session directory race to create and to remove it.
    set(session ${RFDDES_BINARY_DIR}/Testing/mpi/${name})
    file(MAKE_DIRECTORY ${session})
    set(environment ${RFDDES_TEST_ENVIRONMENT} OMPI_MCA_orte_tmpdir_base=${session} ${test_ENVIRONMENT})
    set(timeout ${RFDDES_TEST_TIMEOUT})
    if(ranks GREATER rfddes_cores)
      # MPICH yields only by sleeping, which makes a test several times slower.
      list(APPEND environment MPIR_CVAR_ENABLE_HEAVY_YIELD=1)
      if(rfddes_launcher_version MATCHES "HYDRA")
        math(EXPR timeout "5 * ${timeout}")
      endif()
    endif()
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" PROCESSORS ${ranks}
      TIMEOUT ${timeout} SKIP_RETURN_CODE 77 LABELS RFDDES ${test_PROPERTIES})
  endforeach()
endfunction()
