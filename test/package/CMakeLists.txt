# A project that knows RFDDES only as an installed package.
cmake_minimum_required(VERSION 3.22)
project(Consumer LANGUAGES CXX)

find_package(RFDDES 0.1 REQUIRED)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE RFDDES::all_libs)
