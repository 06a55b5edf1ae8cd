add_executable(membrane membrane.cpp)
target_link_libraries(membrane PRIVATE RFDDES::all_libs)

rfddes_add_mpi_test(NAME example.membrane RANKS ${RFDDES_TEST_RANKS}
  COMMAND membrane ${CMAKE_CURRENT_SOURCE_DIR}/membrane.xml)
