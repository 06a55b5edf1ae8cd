# The peer on PARDISO is a project of its own, so that the package never looks for MKL.
cmake_minimum_required(VERSION 3.22)
project(PardisoLanczos LANGUAGES CXX)

set(MKLROOT "" CACHE PATH "The folder that holds MKL's lib")

add_executable(pardiso_lanczos Dense.cpp Lanczos.cpp Main.cpp Pencil.cpp ShiftedFactor.cpp Slicing.cpp)
target_compile_features(pardiso_lanczos PRIVATE cxx_std_17)
target_compile_options(pardiso_lanczos PRIVATE -O3 -march=native -fopenmp -Wall -Wextra)
# MKL's layers call each other without recording it.
target_link_options(pardiso_lanczos PRIVATE -fopenmp LINKER:--no-as-needed)
foreach(layer intel_lp64 gnu_thread core)
  find_library(${layer} mkl_${layer} PATHS ${MKLROOT} PATH_SUFFIXES lib lib/intel64 NO_DEFAULT_PATH NO_CACHE REQUIRED)
  target_link_libraries(pardiso_lanczos PRIVATE ${${layer}})
endforeach()
