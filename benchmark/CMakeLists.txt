# The peers and probes that benchmark/run starts. They are built with the tests, so that they keep compiling.
add_executable(krylov_schur KrylovSchur.cpp)
add_executable(machine_rates MachineRates.cpp)
add_executable(metis_fill MetisFill.cpp)
foreach(target krylov_schur machine_rates metis_fill)
  rfddes_compile_as_own(${target})
  target_link_libraries(${target} PRIVATE rfddes rfddes_io rfddes_backends)
endforeach()
