# Read by find_package(RFDDES). Defines RFDDES::all_libs, which brings MPI and Trilinos with it.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/RFDDESTargets.cmake)
