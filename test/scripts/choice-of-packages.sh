#!/usr/bin/env bash
# Where the scripts take their packages from, with stand-ins for the system and for micromamba.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

source_dir=$2
unset CONDA_PREFIX CONDA_EXE MAMBA_EXE RFDDES_PACKAGES
export RFDDES_BUILD_DIR=$PWD/build
mkdir tools
for tool in cmp cp dirname flock grep mkdir realpath rm sed; do ln -s "$(type -P $tool)" tools; done

# provided <exit status> <true or false: this is Debian 12>
provided() {
  local status=0
  # shellcheck disable=SC2016 # The inner shell expands them.
  PATH=$PWD/tools "$BASH" -euc 'source "$0/scripts/lib/dependencies.sh"
    eval "is_debian_12() { $1; }"
    install_test_packages() { echo "system"; }
    provide_packages test
    echo "prefix=${CONDA_PREFIX:-} hook=${HOOK:-}"' "$source_dir" "$2" >out 2>err || status=$?
  ((status == $1)) || fail "the status is $status, not $1"
}

provided 0 true
holds out system
[[ ! -s err ]] || fail "Debian 12 needs no advice"
provided 0 false
holds err 'none of micromamba, mamba and conda'
holds out system
RFDDES_PACKAGES=conda provided 1 true
holds err 'none of micromamba, mamba and conda'
RFDDES_PACKAGES=apt provided 1 true
holds err 'must be system or conda'

cat >tools/micromamba <<EOF
#!$BASH
echo "\$*" >>"$PWD/calls"
mkdir -p "\$4/etc/conda/activate.d"
echo 'export HOOK=ran\$NOT_SET' >"\$4/etc/conda/activate.d/hook.sh"
[[ ! -e "$PWD/offline" ]]
EOF
chmod +x tools/micromamba
provided 0 true
holds out system

# An installation that has failed is repeated, and one that is whole is not.
touch offline
provided 1 false
rm offline
provided 0 false
holds out "prefix=$PWD/build/conda hook=ran"
provided 0 false
[[ $(grep -c 'env create .*cmake/conda/environment.yml' calls) == 2 ]] || fail "the calls are: $(<calls)"

mkdir -p own/include
touch own/include/Tpetra_Core.hpp
CONDA_PREFIX=$PWD/own provided 0 true
holds out "prefix=$PWD/own "
! grep -q system out || fail "an active environment with Trilinos needs nothing installed"

touch build/build.ninja
provided 0 false
holds out system
RFDDES_PACKAGES=conda provided 1 false
holds err 'is configured on system packages'
echo "RFDDES_CONDA_PREFIX:PATH=$PWD/own" >build/CMakeCache.txt
provided 0 true
holds out "prefix=$PWD/own "
