#!/usr/bin/env bash
# Vectors and shapes at some nodes.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

# The nodes descend from 120, with two rows each.
tridiagonal 40 2 -1 >a.mtx
printf '\xEF\xBB\xBFnode\r\n101, 120 # the ends\r\n110\r\n101\r\n' >nodes
refused '--nodes needs the node and direction' solve a.mtx --smallest 3 --nodes nodes --vectors x.mtx
awk 'BEGIN { for (node = 120; node > 100; node--) print node ".1\n" node ".2" }' >a.dof

expect 0 solve a.mtx --smallest 5 --vectors all.mtx --shapes all.csv --participation all-masses.csv --stream-vectors
expect 0 solve a.mtx --smallest 5 --vectors some.mtx --shapes some.csv --participation some-masses.csv --nodes nodes \
  --report report
member_is report nodes files nodes
holds some.mtx '6 5'
cmp <(awk 'NR > 3 && (NR - 4) % 40 ~ /^(0|1|20|21|38|39)$/' all.mtx) <(tail -n +4 some.mtx) || fail "wrong rows"
cmp <(grep -E '^mode|^.,(101|110|120),' all.csv) some.csv || fail "wrong shapes"
cmp all-masses.csv some-masses.csv || fail "the masses are not those of the whole vectors"

# Complex vectors, with fewer rows than ranks.
printf '%%%%MatrixMarket matrix coordinate complex hermitian\n3 3 4\n1 1 2 0\n2 2 2 0\n3 3 9 0\n2 1 0 1\n' >c.mtx
printf '1 1\n2 1\n3 1\n' >c.dof
echo 2 >one
expect 0 solve c.mtx --smallest 3 --vectors all.mtx --stream-vectors
expect 0 solve c.mtx --smallest 3 --vectors some.mtx --nodes one
cmp <(awk 'NR > 3 && NR % 3 == 2' all.mtx) <(tail -n +4 some.mtx) || fail "wrong complex rows"

# In a stiff beam, rounding keeps the modes of distant slices from being orthogonal. That is no failure here.
awk -v n=3000 'BEGIN {
  print "%%MatrixMarket matrix coordinate real symmetric\n" n, n, 3 * n - 3
  for (i = 1; i <= n; i++) {
    print i, i, (i == 1 || i == n) ? 5 : 6
    if (i > 1) print i, i - 1, -4
    if (i > 2) print i, i - 2, 1
    print i, 1 >"beam.dof"
  }
}' >beam.mtx
echo '<ParameterList><Parameter name="Slices" type="int" value="5"/></ParameterList>' >slices.xml
expect 0 solve beam.mtx --smallest 30 --tol 1e-10 --params slices.xml --vectors some.mtx --nodes one --report report
holds report 'They overlap by up to'

printf '101\n7\n' >wrong
refused "wrong, line 2: the node '7' has no row" solve a.mtx --smallest 1 --nodes wrong --shapes some.csv
refused 'unlisted' solve absent.mtx --smallest 1 --nodes unlisted
refused 'nodes' solve a.mtx --smallest 1 --nodes nodes --shapes nodes
