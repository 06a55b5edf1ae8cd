#!/usr/bin/env bash
# Usage: fetch_content.sh <cmake> [options]
#
# Builds example/fetch_content away from the checkout, from a git URL that has the working tree, and runs it.
set -euo pipefail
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
"$1" --build build --parallel "$(compile_jobs)"
build/membrane example/membrane.xml
[[ $(build/_deps/rfddes-build/bin/rfddes demo) == *'Converged: 45 eigenvalues'* ]]
