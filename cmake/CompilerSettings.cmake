# The compiler settings of the stand-alone build.

# A project that embeds RFDDES makes these choices itself.
if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(RFDDES_CCACHE ccache)
  if(RFDDES_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${RFDDES_CCACHE})
  endif()
endif()

set(CMAKE_CXX_EXTENSIONS OFF)
# -Wcpp would only report that Trilinos's headers include packages which it has deprecated.
add_compile_options(-Wall -Wextra -Wpedantic "$<$<NOT:$<COMPILE_LANGUAGE:Fortran>>:-Wshadow;-Wno-cpp>")
if(RFDDES_WERROR)
  add_compile_options(-Werror)
endif()

# A program that links an instrumented library needs these flags too, for their runtime.
set(instrumentation)
if(RFDDES_SANITIZE)
  list(APPEND instrumentation -fsanitize=address,undefined)
  add_compile_options(-fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  # Instrumented code takes about twice as long to compile at -O3.
  string(REPLACE -O3 -O1 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
if(RFDDES_FUZZ)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "RFDDES_FUZZ needs libFuzzer: use a new build directory with -DCMAKE_CXX_COMPILER=clang++.")
  endif()
  list(APPEND instrumentation -fsanitize=fuzzer-no-link)
endif()
add_compile_options(${instrumentation})
add_link_options(${instrumentation})
