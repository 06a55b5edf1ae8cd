# One libFuzzer program for each parser; doc/contributing.md says how to run them.

# All that the parsers need of the core, which would take long to instrument.
add_library(fuzz_support OBJECT ${RFDDES_SOURCE_DIR}/src/support/Buffer.cpp)
rfddes_compile_as_own(fuzz_support)

foreach(parser MatrixMarket HarwellBoeing Triplets Abaqus Octave Hypre Dmig PetscBinary LabelFile NodeList NumpyVectors
    ParameterList Deck)
  add_executable(fuzz_${parser} ${parser}Fuzzer.cpp)
  rfddes_compile_as_own(fuzz_${parser})
  target_link_libraries(fuzz_${parser} PRIVATE rfddes_io fuzz_support)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  add_test(NAME fuzz.${parser} COMMAND fuzz_${parser} -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${parser})
endforeach()
