# The conda package, for rattler-build. scripts/package-conda builds it.
package:
  name: rfddes
  version: ${{ env.get("RFDDES_VERSION") }}

source:
  path: ../..

build:
  script:
    - cmake -S . -B build -G Ninja -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib
      -DRFDDES_CONDA_PREFIX="$PREFIX" -DRFDDES_BUILD_TESTS=OFF -DRFDDES_ENABLE_SuperLUDist=ON -DRFDDES_ENABLE_SLEPc=OFF
    - cmake --build build --parallel "$CPU_COUNT"
    - cmake --install build --strip
    - RFDDES_PREFIX="$PREFIX" "$PYTHON" -m pip install --no-deps --no-build-isolation .

requirements:
  build:
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake >=3.22
    - ninja
  host:
    - trilinos 16.1.*
    - mpich 4.*
    - suitesparse 5.*
    - mumps-mpi
    - superlu_dist
    - metis
    - libblas * *openblas
    - openblas
    - zlib
    # With these the solver takes a Python for which they exist.
    - python
    - numpy
    - scipy
    - pip
    - setuptools
    - wheel
  run:
    # These do not pin themselves, and keep no binary interface from one version to the next.
    - ${{ pin_compatible("trilinos", upper_bound="x.x") }}
    - ${{ pin_compatible("superlu_dist", upper_bound="x.x") }}
    # Amesos2 is linked to this version, but does not ask for it.
    - suitesparse 5.*
    - libblas * *openblas
    - python
    - numpy
    - scipy

tests:
  - script:
      - rfddes demo
      - python -c "import rfddes, scipy.sparse as s; rfddes.solve(s.diags([1., 2., 3.]), smallest=2)"

about:
  summary: Every eigenpair of a large sparse Hermitian pencil in an interval
  license: BSD-3-Clause
  license_file: LICENSE
