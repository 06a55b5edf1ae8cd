# All that building RFDDES, installing it by pip and running its tests need. The scripts make this environment by
# themselves where they need it; doc/install.md says how to use it by hand.
name: rfddes
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Tools
  - c-compiler
  - cxx-compiler
  - fortran-compiler
  - cmake >=3.22
  - ninja
  - pkg-config
  # Libraries. This Trilinos is built on MPICH 4, and has OpenMP and complex scalars.
  - trilinos 16.1.*
  - mpich 4.*
  # Its Amesos2 is linked to this version, but does not ask for it.
  - suitesparse 5.*
  - mumps-mpi
  - superlu_dist
  - metis
  - libblas * *openblas
  - openblas
  - zlib
  # The Python module
  - python >=3.9
  - numpy
  - scipy
  - mpi4py
  - pip
  - setuptools
  - wheel
  # The solver for SLEPc
  - slepc * real*
  - slepc4py
  # Tests. GoogleTest comes with Trilinos, whose files would clash with those of the package gtest.
  - calculix
  - doxygen
  - git
  - vtk-base
