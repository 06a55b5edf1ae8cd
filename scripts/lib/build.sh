# shellcheck shell=bash
# Configures and builds in build/, or in RFDDES_BUILD_DIR. Everything printed goes to standard error, so that a
# program's output stays its own.

source_dir=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
build_dir=$(realpath --canonicalize-missing "${RFDDES_BUILD_DIR:-$source_dir/build}")

# shellcheck source=scripts/lib/machine.sh
source "$source_dir/scripts/lib/machine.sh"

is_configured() {
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]
}

# configure [cmake options]. A directory that was configured by hand keeps its generator and its settings.
configure() {
  local generator=()
  [[ -f $build_dir/CMakeCache.txt ]] || generator=(-G Ninja)
  exclusively cmake -S "$source_dir" -B "$build_dir" "${generator[@]}" "$@" >&2
}

# build <target>. Says nothing if the target is up to date.
build() {
  exclusively cmake --build "$build_dir" --target "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(compile_jobs)}" |
    sed -u '/Re-checking globbed directories/d; /^ninja: no work to do/d' >&2
}

# cached <name>. The value of a variable in CMake's cache, or nothing.
cached() {
  [[ ! -f $build_dir/CMakeCache.txt ]] || sed -n "s/^$1:[A-Z]*=//p" "$build_dir/CMakeCache.txt"
}

# Two commands started at once must not write the same files.
exclusively() {
  mkdir -p "$build_dir"
  flock "$build_dir" "$@" </dev/null
}
