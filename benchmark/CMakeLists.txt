# The peers and probes that benchmark/run builds and starts. So that they keep compiling, each has a twin that is built
# with the tests, without the minutes that the optimiser takes.
rfddes_find_library(tacho)

function(rfddes_add_benchmark name source)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  add_executable(${name}_unoptimised ${source})
  target_compile_options(${name}_unoptimised PRIVATE -O0)
  # clang-tidy would read the source twice.
  set_target_properties(${name}_unoptimised PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  foreach(target ${name} ${name}_unoptimised)
    rfddes_compile_as_own(${target})
    target_link_libraries(${target} PRIVATE rfddes_io rfddes rfddes_backends ${ARGN})
  endforeach()
endfunction()

add_library(rfddes_race_libraries INTERFACE)
if(RFDDES_LIBRARY_tacho)
  target_link_libraries(rfddes_race_libraries INTERFACE ${RFDDES_LIBRARY_tacho})
  target_compile_definitions(rfddes_race_libraries INTERFACE RFDDES_HAVE_TACHO)
endif()
# GCC finds fault with the templates of Kokkos Kernels that it instantiates.
target_compile_options(rfddes_race_libraries INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

rfddes_add_benchmark(krylov_schur KrylovSchur.cpp)
rfddes_add_benchmark(library_race LibraryRace.cpp rfddes_race_libraries)
rfddes_add_benchmark(machine_rates MachineRates.cpp)
rfddes_add_benchmark(metis_fill MetisFill.cpp)
