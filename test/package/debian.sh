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
for package in 'libtrilinos-tpetra-[0-9]' 'libmumps-[0-9]' libmetis openmpi-bin libtrilinos-anasazi-dev; do
  [[ $depends =~ $package ]]
done
dpkg-deb --extract rfddes_*.deb root
[[ $(ldd root/usr/bin/rfddes) == *"$scratch/root/usr/"*librfddes* ]]
[[ $(root/usr/bin/rfddes demo --hertz --interval 0 1000) == *"Converged: "[1-9]* ]]
