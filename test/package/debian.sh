#!/usr/bin/env bash
# Usage: debian.sh <cpack> <build directory>
#
# The Debian package names what it needs, and its program runs from where dpkg would put it.
set -euxo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$1" -G DEB --config "$2/CPackConfig.cmake" -B "$scratch"
depends=$(dpkg-deb --field rfddes_*.deb Depends)
for package in 'libtrilinos-tpetra-[0-9]' 'libmumps-[0-9]' libmetis openmpi-bin; do
  [[ $depends =~ $package ]]
done
[[ $depends != *slepc* ]]
dpkg-deb --extract rfddes_*.deb root
# Debian does not record which headers of Trilinos include which others.
owners=$(mpicxx -std=c++17 -M -w -I/usr/include/{trilinos,kokkos} root/usr/include/*.hpp |
  grep -o '/usr/include/trilinos/[^ ]*' | sort -u | xargs realpath | xargs dpkg-query --search | cut -d: -f1 | sort -u)
for package in $owners; do
  [[ $depends == *"$package"* ]]
done
[[ $(ldd root/usr/bin/rfddes) == *"$scratch/root/usr/"*librfddes* ]]
[[ $(root/usr/bin/rfddes demo --hertz --interval 0 1000) == *"Converged: "[1-9]* ]]
