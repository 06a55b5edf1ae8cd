# An application that gets RFDDES from git and builds it along with itself.
#
#     cmake -S . -B build -DRFDDES_URL=<git URL> && cmake --build build && build/membrane ../membrane.xml
cmake_minimum_required(VERSION 3.22)
project(Membrane LANGUAGES CXX)

set(RFDDES_URL "" CACHE STRING "The git URL of RFDDES")
set(RFDDES_TAG main CACHE STRING "A branch, a tag or a commit")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(FetchContent)
FetchContent_Declare(RFDDES GIT_REPOSITORY "${RFDDES_URL}" GIT_TAG ${RFDDES_TAG})
FetchContent_MakeAvailable(RFDDES)

add_executable(membrane ../membrane.cpp)
target_link_libraries(membrane PRIVATE RFDDES::all_libs)
