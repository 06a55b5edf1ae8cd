# Installs into a scratch prefix, then builds and runs the stand-alone project in package/ against it.

set(scratch ${CMAKE_CURRENT_BINARY_DIR}/package)

# Files left by an earlier run would hide one that is no longer installed.
add_test(NAME package.clean COMMAND ${CMAKE_COMMAND} -E rm -rf ${scratch})
add_test(NAME package.install
  COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --config $<CONFIG> --prefix ${scratch}/prefix)
add_test(NAME package.build
  COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${CMAKE_CURRENT_SOURCE_DIR}/package ${scratch}/build
          --build-generator ${CMAKE_GENERATOR}
          --build-options -DCMAKE_PREFIX_PATH=${scratch}/prefix -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
set_tests_properties(package.clean PROPERTIES FIXTURES_SETUP package_cleaned)
set_tests_properties(package.install PROPERTIES FIXTURES_REQUIRED package_cleaned FIXTURES_SETUP package_installed)
set_tests_properties(package.build PROPERTIES
  FIXTURES_REQUIRED package_installed FIXTURES_SETUP package_built TIMEOUT 900)

rfddes_add_mpi_test(NAME package.solve USUAL_RANKS 1 3 COMMAND ${scratch}/build/consumer
  PROPERTIES FIXTURES_REQUIRED package_built)

rfddes_add_mpi_test(NAME package.program RANKS 1 COMMAND ${scratch}/prefix/${CMAKE_INSTALL_BINDIR}/rfddes --version
  PROPERTIES FIXTURES_REQUIRED package_installed
  PASS_REGULAR_EXPRESSION "${PROJECT_VERSION}" FAIL_REGULAR_EXPRESSION "librfddes")

add_test(NAME package.pkg-config COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package/pkg-config.sh
  ${scratch}/prefix ${CMAKE_INSTALL_LIBDIR} ${RFDDES_SOURCE_DIR})
set_tests_properties(package.pkg-config PROPERTIES FIXTURES_REQUIRED package_installed
  ENVIRONMENT "${RFDDES_TEST_ENVIRONMENT}" TIMEOUT ${RFDDES_TEST_TIMEOUT})

if(rfddes_slepc_plugins)
  rfddes_add_mpi_test(NAME package.slepc RANKS 1 COMMAND rfddes_test_slepc --gtest_filter=*Interval*
    -dll_append ${scratch}/prefix/${CMAKE_INSTALL_LIBDIR}/librfddes_slepc.so
    PROPERTIES FIXTURES_REQUIRED package_installed)
endif()

# The Debian package describes Debian's own Trilinos.
find_program(RFDDES_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(RFDDES_DPKG_SHLIBDEPS AND PROJECT_IS_TOP_LEVEL AND RFDDES_LIBRARY_tpetra MATCHES "^/usr/lib/.*libtrilinos_")
  add_test(NAME package.debian
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package/debian.sh ${CMAKE_CPACK_COMMAND} ${RFDDES_BINARY_DIR})
  # cpack installs too, and both would write the manifest.
  set_tests_properties(package.debian package.install PROPERTIES RESOURCE_LOCK install_manifest)
  set_tests_properties(package.debian PROPERTIES ENVIRONMENT "${RFDDES_TEST_ENVIRONMENT}" TIMEOUT 900)
endif()
