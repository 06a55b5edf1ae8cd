#!/usr/bin/env bash
# Reading the sources of a folder as one unit neither hides a finding of clang-tidy nor invents one.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

command -v clang-tidy >/dev/null || skip 'clang-tidy is not installed'

mkdir src
touch other.cpp
cat >.clang-tidy <<'END'
Checks: -*,bugprone-suspicious-include,modernize-use-nullptr,misc-unused-using-decls
WarningsAsErrors: '*'
HeaderFilterRegex: /src/
END
entries=()
for name in a b c d; do
  entries+=("{\"directory\": \"$PWD\", \"file\": \"$PWD/src/$name.cpp\", \"command\": \"c++ -o $name.o -c src/$name.cpp\"}")
done
(IFS=, && echo "[${entries[*]}]") >compile_commands.json

# The first and the third do not compile together.
write_clean_sources() {
  echo 'namespace { int twice; }' | tee src/a.cpp >src/c.cpp
  echo 'namespace space { int once; }' >src/b.cpp
  echo 'int last;' >src/d.cpp
}

# finds <source> <line added to it> <the check>
finds() {
  write_clean_sources
  echo "$2" >>"src/$1.cpp"
  expect 1 . 2 src/*.cpp
  grep -q "$1.cpp:2:.*$3" out || fail "$3 is not found in $1.cpp"
}

write_clean_sources
expect 0 . 2 src/*.cpp
for name in a b c d; do
  finds "$name" 'int* pointer = 0;' modernize-use-nullptr
  finds "$name" 'int broken = missing;' clang-diagnostic-error
done
finds b 'using space::once;' misc-unused-using-decls
finds b '#include "../other.cpp"' bugprone-suspicious-include
