#!/usr/bin/env bash
# Usage: pkg-config.sh <installed prefix> <its folder of libraries> <source folder>
#
# The commands of doc/c-and-fortran.md build programs that run, on a copy of the prefix in another place.
set -euxo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cp -a "$1" moved
cp "$3"/example/{string.c,springs.f90,ring.f90} .
export PKG_CONFIG_PATH=$scratch/moved/$2/pkgconfig
grep -E '^(cc|gfortran|mpifort) .*pkg-config' "$3/doc/c-and-fortran.md" >commands
bash -ex commands
for program in string springs ring; do
  [[ $(ldd $program) == *"$scratch/moved/"*librfddes_c*"$scratch/moved/"*librfddes.so* ]]
  ./$program
done
