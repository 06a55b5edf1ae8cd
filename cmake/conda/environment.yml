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
  # Tests
  - calculix
  - doxygen
  - git
  - gtest
  - vtk-base
