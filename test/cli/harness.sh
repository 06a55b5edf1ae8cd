# shellcheck shell=bash
# Sourced by each test of the program, whose arguments are the number of ranks and the command that starts it.
# The test runs in a scratch folder.
set -euo pipefail
export LC_ALL=C

# shellcheck disable=SC2034 # The tests use it.
ranks=$1
launch=("${@:2}")
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
touch out err

fail() {
  echo "FAILED at line ${BASH_LINENO[-2]}: $1"
  tail -n 30 out err
  exit 1
}

# skip <reason>. The status is as in cmake/MpiTests.cmake.
skip() {
  echo "SKIPPED: $1"
  exit 77
}

# expect <exit status> <arguments>. Leaves what the program printed in the files out and err.
expect() {
  local status=0
  "${launch[@]}" "${@:2}" >out 2>err </dev/null || status=$?
  ((status == $1)) || fail "exit status $status, not $1, for: ${*:2}"
}

# holds <file> <text>: exactly one line has the text.
holds() {
  [[ $(grep -acF -- "$2" "$1") == 1 ]] || fail "$1 does not have '$2' exactly once"
}

# refused <text of the message> <arguments>
refused() {
  expect 2 "${@:2}"
  holds err "$1"
  holds err 'rfddes: error'
  [[ ! -s out ]] || fail "a refusal printed a result"
}

# member_is <report> <value> <path in the JSON>...
member_is() {
  local IFS=';'
  "${CMAKE_COMMAND:-cmake}" "-DFILE=$1" "-DEXPECTED=$2" "-DMEMBER=${*:3}" -P "$here/CheckMember.cmake" || fail "wrong report"
}

# tridiagonal <n> <diagonal> <off the diagonal>
tridiagonal() {
  echo '%%MatrixMarket matrix coordinate real symmetric'
  awk -v n="$1" -v d="$2" -v e="$3" 'BEGIN {
    print n, n, 2 * n - 1
    for (i = 1; i <= n; i++) { print i, i, d; if (i < n) print i + 1, i, e }
  }'
}

# values_are <file> <n> <first> <last> <formula>: the file has the eigenvalues first to last of a tridiagonal pencil
# of size n, for which the formula gives the k-th in terms of c = cos(k pi / (n + 1)).
values_are() {
  awk -v n="$2" -v first="$3" -v last="$4" '!/^#/ {
    c = cos((first + count++) * atan2(0, -1) / (n + 1))
    if (!(($1 / ('"$5"') - 1) ^ 2 < 1e-18)) wrong = 1
  } END { exit wrong || count != last - first + 1 }' "$1" || fail "$1 does not have the eigenvalues $3 to $4"
}
