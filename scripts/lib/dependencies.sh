# shellcheck shell=bash
# Chooses between the system's packages and conda-forge's, and provides them.

# shellcheck source=scripts/lib/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"
# shellcheck source=scripts/lib/conda.sh
source "$source_dir/scripts/lib/conda.sh"
# shellcheck source=scripts/lib/packages.sh
source "$source_dir/scripts/lib/packages.sh"

is_debian_12() {
  grep -qsx ID=debian /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

has_active_trilinos() {
  [[ -n ${CONDA_PREFIX:-} && -f $CONDA_PREFIX/include/Tpetra_Core.hpp ]]
}

# Prints "system" or "conda". A build directory stays with what it was configured on.
kind_of_packages() {
  local kind=${RFDDES_PACKAGES:-} configured=
  if [[ ! $kind =~ ^(system|conda|)$ ]]; then
    echo "RFDDES_PACKAGES must be system or conda, not '$kind'." >&2
    return 1
  fi
  if [[ -n $(cached RFDDES_CONDA_PREFIX) ]]; then
    configured=conda
  elif is_configured; then
    configured=system
  fi
  if [[ -n $kind && ${configured:-$kind} != "$kind" ]]; then
    echo "$build_dir is configured on $configured packages. Remove it, or set RFDDES_BUILD_DIR to another folder." >&2
    return 1
  fi
  if [[ -n $kind$configured ]]; then
    echo "${kind:-$configured}"
  elif has_active_trilinos || { ! is_debian_12 && conda_tool >/dev/null; }; then
    echo conda
  else
    if ! is_debian_12; then
      advise_conda
      echo "Trying the system's own packages instead." >&2
    fi
    echo system
  fi
}

# The environment of an earlier build, the user's own if it is active and has Trilinos, or one in the build directory.
provide_conda_environment() {
  local prefix own=$build_dir/conda
  prefix=$(cached RFDDES_CONDA_PREFIX)
  # A failed attempt on the system's packages has left their paths there.
  [[ -n $prefix ]] || rm -rf "$build_dir/CMakeCache.txt" "$build_dir/CMakeFiles"
  if [[ -z $prefix ]] && has_active_trilinos; then prefix=$CONDA_PREFIX; fi
  if [[ ${prefix:=$own} == "$own" ]]; then
    mkdir -p "$build_dir"
    { flock 9 && make_environment "$own" "$source_dir/cmake/conda/environment.yml"; } 9<"$build_dir" || return
  fi
  [[ $prefix == "${CONDA_PREFIX:-}" ]] || activate_environment "$prefix"
}

# provide_packages (build | test)
provide_packages() {
  local kind
  kind=$(kind_of_packages) || return
  if [[ $kind == conda ]]; then
    provide_conda_environment
  else
    "install_$1_packages"
  fi
}
