#!/usr/bin/env bash
# Configuring on an empty conda environment names everything that it lacks, and takes none of it from the system.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

mkdir empty
unset CMAKE_PREFIX_PATH
expect 1 -B build -DRFDDES_CONDA_PREFIX="$PWD/empty" -DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON
holds err 'Tpetra_Core.hpp (Debian: libtrilinos-tpetra-dev; conda-forge: trilinos)'
holds err 'zmumps_c.h (Debian: libmumps-dev; conda-forge: mumps-mpi)'
holds err 'zlib (Debian: zlib1g-dev; conda-forge: zlib)'
