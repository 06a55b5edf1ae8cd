#!/usr/bin/env bash
# Linear elements on a string, whose eigenpairs are known in closed form.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 299 2 -1 >A.mtx
tridiagonal 299 4 1 | gzip >M.mtx.gz
tridiagonal 299 -2 1 >negative.mtx

expect 0 solve A.mtx M.mtx.gz --interval 0 0.01 --values values --vectors x.mtx --report report
values_are values 299 1 23 '(2 - 2 * c) / (4 + 2 * c)'
holds out 'Converged: 23 eigenvalues in [0, 0.01]'
member_is report 1 format_version
member_is report ON converged
member_is report 23 certified_count
member_is report "$ranks" ranks
# Up to its sign, the k-th vector is sin(i k pi / 300), scaled to unit length in the norm of M.
awk '/^%/ { next } !sized++ { wrong = $1 != 299 || $2 != 23; next } {
  i = count % 299 + 1
  angle = (int(count / 299) + 1) * atan2(0, -1) / 300
  count++
  if (i == 1) sign = $1 < 0 ? -1 : 1
  if (!((sign * $1 - sin(i * angle) / sqrt(150 * (4 + 2 * cos(angle)))) ^ 2 < 1e-10)) wrong = 1
} END { exit wrong || count != 299 * 23 }' x.mtx || fail "wrong eigenvectors"

expect 0 solve negative.mtx --interval -2.1 -1.9
values_are out 299 146 154 '-2 - 2 * c'

expect 0 solve negative.mtx --interval -inf -3.99 --report report --quiet
values_are out 299 1 9 '-2 - 2 * c'
member_is report -inf interval 0
[[ ! -s err && $(grep -c Time out) == 0 ]] || fail "--quiet was not quiet"

expect 0 solve A.mtx --smallest 5 --tol 1e-11
values_are out 299 1 5 '2 - 2 * c'

cat >parameters.xml <<'END'
<ParameterList>
  <Parameter name="Interval Lower" type="double" value="0"/>
  <Parameter name="Interval Upper" type="double" value="1D-1"/>
  <Parameter name="Slices" type="int" value="3"/>
</ParameterList>
END
expect 0 solve A.mtx --params parameters.xml --vectors x.npy --stream-vectors
values_are out 299 1 30 '2 - 2 * c'
holds x.npy "'shape': (299, 30)"
(($(wc -c <x.npy) == 128 + 8 * 299 * 30)) || fail "x.npy has the wrong length"

expect 0 count A.mtx --params parameters.xml --interval 1.999 inf
[[ $(<out) == 150 ]] || fail "wrong count"

expect 0 solve A.mtx --interval -3 -1 --vectors x.npy
values_are out 299 1 0 1
holds x.npy "'shape': (299, 0)"

expect 0 --help
holds out 'Exit status'
expect 0 --version
holds out 'rfddes '

# The lower eigenvalues of these pairs of unknowns are a few rounding levels apart, so four cannot be counted for sure.
awk 'BEGIN {
  print "%%MatrixMarket matrix coordinate real symmetric\n200 200 300"
  for (i = 1; i < 200; i += 2) printf "%d %d 1\n%d %d -1\n%d %d %.17g\n", i, i, i + 1, i, i + 1, i + 1, 1 + 2e-14 * (i + 1)
}' >ladder
expect 3 count ladder --interval 0 9e-14
holds err 'The interval holds between'
[[ ! -s out ]] || fail "an uncertain count was printed"
