# The source lists of both the stand-alone build and the one inside Trilinos, and how those sources are compiled.
include(CheckCXXCompilerFlag)

set(core_folders api spectrum method accuracy projection multilevel lanczos interface interior setup counting
  shifts tuning pencil ldlt amesos2 filter symbolic problem kernels storage support)
list(TRANSFORM core_folders REPLACE "(.+)" "src/\\1/*.cpp" OUTPUT_VARIABLE core_patterns)
file(GLOB core_sources CONFIGURE_DEPENDS ${core_patterns})
file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS src/io/*.cpp src/mesh/*.cpp src/modal/*.cpp src/pictures/*.cpp)
file(GLOB c_sources CONFIGURE_DEPENDS src/c/*.cpp)
set(c_headers src/c/rfddes.h src/c/rfddes.f90)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
file(GLOB public_headers CONFIGURE_DEPENDS src/*/RFDDES_*.hpp)
set_property(SOURCE src/cli/Commands.cpp src/io/write/ReportMembers.cpp APPEND PROPERTY
  COMPILE_DEFINITIONS RFDDES_VERSION="${rfddes_version}")

# Gives a target the project's view of its sources: private headers relative to src/, public ones by bare name.
function(rfddes_compile_as_own target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} BEFORE PRIVATE ${RFDDES_SOURCE_DIR}/src ${RFDDES_SOURCE_DIR}/src/api
    ${RFDDES_SOURCE_DIR}/src/amesos2 ${RFDDES_SOURCE_DIR}/src/report)
  # Without the first flag every complex product carries a check for NaN, which keeps loops from being vectorised.
  # The second lets the compiler inline the functions of a shared library into each other.
  foreach(flag -fcx-limited-range -fno-semantic-interposition)
    string(MAKE_C_IDENTIFIER RFDDES_HAVE${flag} known)
    check_cxx_compiler_flag(${flag} ${known})
    if(${known})
      target_compile_options(${target} PRIVATE ${flag})
    endif()
  endforeach()
endfunction()
