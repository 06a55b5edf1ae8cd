#!/usr/bin/env bash
# Usage: fetch_content.sh (whole | quick) <cmake> [options]
#
# Builds example/fetch_content away from the checkout, from a git URL that has the working tree, and runs it.
# The quick way leaves out the library, which takes minutes: it compiles the example, and only plans the rest.
set -euo pipefail
extent=$1
shift
source_dir=$(realpath "$(dirname "$0")/../..")
# shellcheck source=scripts/lib/machine.sh
source "$source_dir/scripts/lib/machine.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git init --quiet --bare --initial-branch=main rfddes.git
snapshot=(git --git-dir="$scratch/rfddes.git" --work-tree="$source_dir" -c user.name=test -c user.email=)
"${snapshot[@]}" -C "$source_dir" add --all
"${snapshot[@]}" commit --quiet --no-gpg-sign --message 'The working tree'

cp -r "$source_dir/example" .
"$@" -S example/fetch_content -B build -DRFDDES_URL="file://$scratch/rfddes.git"
if [[ $extent == quick ]]; then
  "$1" --build build --target "$(ninja -C build -t inputs membrane | grep 'membrane\.cpp\.o$')"
  [[ $(ninja -C build -t commands membrane | tail -n 1) == *librfddes.so*tpetra* ]]
  exit
fi
"$1" --build build --parallel "$(compile_jobs)"
build/membrane example/membrane.xml
[[ $(build/_deps/rfddes-build/bin/rfddes demo) == *'Converged: 45 eigenvalues'* ]]
