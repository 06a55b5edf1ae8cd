#!/usr/bin/env bash
# Which sources scripts/lint gives to clang-tidy, in a small repository.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

# chosen <commit> <the sources>
chosen() {
  expect 0 "$1" src/*/*
  [[ $(sort out | xargs) == "$2" ]] || fail "the sources are not: $2"
}

mkdir -p src/{low,high}
touch src/low/{Deep.hpp,Alone.cpp}
echo '#include "low/Deep.hpp"' >src/low/Middle.hpp
echo '#include "low/Middle.hpp"' >src/high/User.cpp
printf '#ifdef NEVER\n#include "low/Deep.hpp"\n#endif\n' >src/high/Deep.cpp
git init --quiet
git add src
git -c user.name=test -c user.email= commit --quiet --no-gpg-sign --message release
all='src/high/Deep.cpp src/high/User.cpp src/low/Alone.cpp'

chosen HEAD ''
chosen 0123abc "$all"
holds err 'every source'
echo >>src/low/Deep.hpp
chosen HEAD src/high/User.cpp
touch src/.clang-tidy
chosen HEAD "$all"
holds err 'checks have changed'
rm src/.clang-tidy
echo >>src/low/Alone.cpp
echo '#include "low/Deep.hpp"' >src/low/New.cpp
chosen HEAD 'src/low/Alone.cpp src/low/New.cpp'
