#!/usr/bin/env bash
# A start changes no answer, and a faulty one costs no earlier result.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 299 2 -1 >A.mtx
tridiagonal 299 2.001 -1 >B.mtx
tridiagonal 298 2 -1 >short.mtx
tridiagonal 299 2 -1 | awk 'NR == 1 { print "%%MatrixMarket matrix coordinate complex hermitian"; next }
  NR == 2 { print; next } { print $1, $2, ($1 == $2 ? "2 0" : "0.6 0.8") }' >complex.mtx

expect 0 solve A.mtx --smallest 5 --vectors x.npy
cp x.npy first.npy
expect 0 solve B.mtx --smallest 5 --start x.npy --vectors x.npy --values values --report report
values_are values 299 1 5 '2.001 - 2 * c'
member_is report x.npy files start
member_is report 5 statistics 'Start Vectors'

# Real vectors for a complex pencil, the reverse, and none.
expect 0 solve complex.mtx --smallest 3 --start x.npy --vectors z.npy --values values
values_are values 299 1 3 '2 - 2 * c'
expect 0 solve A.mtx --interval 9 10 --start z.npy --vectors none.npy
for start in z.npy none.npy; do
  expect 0 solve A.mtx --smallest 7 --start "$start" --values values
  values_are values 299 1 7 '2 - 2 * c'
done

# Only the last rank reads the last entry.
head -c -8 first.npy >cut.npy
{ cat cut.npy && printf '\377%.0s' {1..8}; } >nan.npy
before=$(cksum x.npy values)
outputs=(--smallest 5 --vectors x.npy --values values)
refused 'x.npy: the vectors have the wrong size: 299 rows, where the matrices have 298' solve short.mtx --start x.npy "${outputs[@]}"
refused 'cut.npy: the file is truncated' solve A.mtx --start cut.npy "${outputs[@]}"
refused 'nan.npy: row 299 of vector 5 is not finite' solve A.mtx --start nan.npy "${outputs[@]}"
refused 'B.mtx: this is not a .npy file' solve A.mtx --start B.mtx "${outputs[@]}"
refused 'absent.npy: cannot be read' solve A.mtx --start absent.npy "${outputs[@]}"
refused 'regular file' solve A.mtx --start /dev/null "${outputs[@]}"
refused 'are the same file' solve A.mtx --smallest 5 --start x.npy --report x.npy
refused 'count does not take --start' count A.mtx --interval 0 1 --start x.npy
[[ $(cksum x.npy values) == "$before" ]] || fail "a refusal changed the results"
