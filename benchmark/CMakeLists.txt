# The peers and probes that benchmark/run starts. They are built with the tests, so that they keep compiling.
add_executable(krylov_schur KrylovSchur.cpp)
add_executable(library_race LibraryRace.cpp)
add_executable(machine_rates MachineRates.cpp)
add_executable(metis_fill MetisFill.cpp)
foreach(target krylov_schur library_race machine_rates metis_fill)
  rfddes_compile_as_own(${target})
  target_link_libraries(${target} PRIVATE rfddes_io rfddes rfddes_backends)
endforeach()

rfddes_find_library(tacho)
if(RFDDES_LIBRARY_tacho)
  target_link_libraries(library_race PRIVATE ${RFDDES_LIBRARY_tacho})
  target_compile_definitions(library_race PRIVATE RFDDES_HAVE_TACHO)
endif()
# GCC finds fault with the templates of Kokkos Kernels that it instantiates.
target_compile_options(library_race PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
