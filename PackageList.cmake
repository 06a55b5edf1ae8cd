# The packages of this repository, as TriBITS lists them: name, directory, maturity. The CMake build does not read it.
tribits_repository_define_packages(
  RFDDES . EX
)
