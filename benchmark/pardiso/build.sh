# shellcheck shell=bash disable=SC2154 # source_dir and build_dir are those of scripts/lib/build.sh.
# Builds the peer on PARDISO, if MKL can be had.

# Prints the folder of MKL: MKLROOT, or else an installation in the build folder. Fails if there is none.
find_mkl() {
  if [[ -n ${MKLROOT:-} ]]; then
    echo "$MKLROOT"
    return
  fi
  local root=$build_dir/mkl
  if [[ ! -e $root/lib/libmkl_core.so ]]; then
    command -v micromamba >/dev/null || return
    echo "Installing MKL from conda-forge into $root" >&2
    exclusively micromamba create --yes --quiet --prefix "$root" --override-channels --channel conda-forge mkl-devel >&2 ||
      return
  fi
  echo "$root"
}

# The tables have the peer's column if its program exists afterwards.
build_pardiso_peer() {
  local root folder=$build_dir/pardiso
  if ! root=$(find_mkl); then
    rm -f "$folder/pardiso_lanczos"
    echo "The PARDISO column is left out: MKLROOT is not set, and micromamba is missing or could not install MKL." >&2
    return
  fi
  exclusively cmake -S "$source_dir/benchmark/pardiso" -B "$folder" -G Ninja -DMKLROOT="$(realpath -m "$root")" >&2
  exclusively cmake --build "$folder" >&2
}
