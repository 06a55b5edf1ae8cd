
# Defines RFDDES::all_libs from the variables that a package file of Trilinos 13 sets.
if(NOT TARGET RFDDES::all_libs)
  include(CMakeFindDependencyMacro)
  find_dependency(MPI COMPONENTS CXX)
  add_library(RFDDES::all_libs INTERFACE IMPORTED)
  target_include_directories(RFDDES::all_libs INTERFACE ${RFDDES_INCLUDE_DIRS} ${RFDDES_TPL_INCLUDE_DIRS})
  target_link_libraries(RFDDES::all_libs INTERFACE ${RFDDES_LIBRARIES} ${RFDDES_TPL_LIBRARIES} MPI::MPI_CXX)
  target_compile_features(RFDDES::all_libs INTERFACE cxx_std_17)
  if(RFDDES_CXX_FLAGS MATCHES "openmp")
    find_dependency(OpenMP COMPONENTS CXX)
    target_link_libraries(RFDDES::all_libs INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()
