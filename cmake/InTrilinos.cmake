# The library as a TriBITS package. Trilinos chooses the compiler flags, and finds what Dependencies.cmake lists.

# The last directory has Trilinos_version.h.
tribits_include_directories(${RFDDES_SOURCE_DIR}/src/api ${RFDDES_SOURCE_DIR}/src/amesos2 ${RFDDES_SOURCE_DIR}/src/report
  ${PROJECT_BINARY_DIR})
# From Trilinos 14 on, this also takes the name RFDDES::rfddes.
tribits_add_library(rfddes HEADERS ${public_headers} SOURCES ${core_sources} ADDED_LIB_TARGET_NAME_OUT library)
rfddes_compile_as_own(${library})
target_link_libraries(${library} PRIVATE ${CMAKE_DL_LIBS})
if(${PROJECT_NAME}_LIBRARY_NAME_PREFIX)
  add_library(rfddes ALIAS ${library})
endif()

# TriBITS passes every dependency on to whatever links the library.
foreach(group rfddes_tpetra rfddes_backends rfddes_zlib)
  add_library(${group} INTERFACE)
  target_link_libraries(${group} INTERFACE rfddes)
endforeach()

set(MPIEXEC_EXECUTABLE ${MPI_EXEC})
set(MPIEXEC_NUMPROC_FLAG ${MPI_EXEC_PRE_NUMPROCS_FLAGS} ${MPI_EXEC_NUMPROCS_FLAG})
set(MPIEXEC_PREFLAGS ${MPI_EXEC_POST_NUMPROCS_FLAGS})
set(rfddes_most_ranks ${MPI_EXEC_MAX_NUMPROCS})
set(rfddes_test_prefix RFDDES_)

# Makes find_package(RFDDES <version>) give RFDDES::all_libs, as it does after a stand-alone build. TriBITS writes no
# version file for a package, and before Trilinos 14 no such target.
function(rfddes_complete_package_files)
  if(NOT ${PROJECT_NAME}_ENABLE_INSTALL_CMAKE_CONFIG_FILES)
    return()
  endif()
  include(CMakePackageConfigHelpers)
  set(folder ${${PROJECT_NAME}_INSTALL_LIB_DIR}/cmake/RFDDES)
  write_basic_package_version_file(RFDDESConfigVersion.cmake VERSION ${rfddes_version} COMPATIBILITY AnyNewerVersion)
  install(FILES ${RFDDES_BINARY_DIR}/RFDDESConfigVersion.cmake DESTINATION ${folder})
  set(config ${RFDDES_BINARY_DIR}/CMakeFiles/RFDDESConfig_install.cmake)
  if(NOT TARGET RFDDES::all_libs AND EXISTS ${config})
    file(READ ${RFDDES_SOURCE_DIR}/cmake/AllLibsFromVariables.cmake addition)
    file(APPEND ${config} "${addition}")
  endif()
endfunction()
