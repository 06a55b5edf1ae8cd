# Tests the Python module where it stands in the source, on the library of this build.

# Debian's packages are for its own interpreter, which need not be the first on the path.
find_program(RFDDES_PYTHON python3 HINTS ${RFDDES_CONDA_PREFIX} /usr PATH_SUFFIXES bin)
set(python_environment PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=${RFDDES_SOURCE_DIR}/src/python
  RFDDES_C_LIBRARY=$<TARGET_FILE:rfddes_c>)

set(arguments_of_walkthrough $<TARGET_FILE:rfddes_program>)
foreach(name solve solver workers eigsh elements reduction walkthrough readme)
  add_test(NAME python.${name}
    COMMAND ${RFDDES_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/python/test_${name}.py ${arguments_of_${name}})
  set_tests_properties(python.${name} PROPERTIES ENVIRONMENT "${python_environment}" TIMEOUT ${RFDDES_TEST_TIMEOUT})
endforeach()
rfddes_add_mpi_test(NAME python.comm RANKS 1 3 COMMAND ${RFDDES_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/python/test_comm.py
  ENVIRONMENT ${python_environment})

add_test(NAME links COMMAND ${RFDDES_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/scripts/links.py ${RFDDES_SOURCE_DIR})

add_test(NAME scripts.changed-sources COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/changed-sources.sh 1
  ${RFDDES_PYTHON} ${RFDDES_SOURCE_DIR}/scripts/lib/changed_sources.py)
add_test(NAME scripts.tidy-together COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/tidy-together.sh 1
  ${RFDDES_PYTHON} ${RFDDES_SOURCE_DIR}/scripts/lib/tidy_together.py)
add_test(NAME scripts.choice-of-packages
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/choice-of-packages.sh 1 ${RFDDES_SOURCE_DIR})
add_test(NAME scripts.missing-libraries COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/missing-libraries.sh 1
  ${CMAKE_COMMAND} -S ${RFDDES_SOURCE_DIR} -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
set_tests_properties(scripts.tidy-together PROPERTIES SKIP_RETURN_CODE 77)
