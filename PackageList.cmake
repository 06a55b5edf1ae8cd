# The packages of this repository, as TriBITS lists them: name, directory, maturity.
tribits_repository_define_packages(
  RFDDES . EX
)
