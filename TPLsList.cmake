# The third-party libraries that this repository adds to those of Trilinos, as TriBITS lists them. There are none:
# Trilinos already declares MPI, BLAS, LAPACK, METIS, Scotch, MUMPS, SuperLUDist and Zlib.
tribits_repository_define_tpls()
