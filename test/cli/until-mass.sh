#!/usr/bin/env bash
# The fewest modes that reach a share of the mass.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

# Five equal chains of 40 masses, so that the solves end inside multiple eigenvalues. Two move along x, three along y.
awk 'BEGIN {
  print "%%MatrixMarket matrix coordinate real symmetric\n200 200 395"
  for (i = 1; i <= 200; i++) {
    print i, i, 2
    if (i % 40) print i + 1, i, -1
    print i, (i <= 80 ? 1 : 2) >"a.dof"
  }
}' >a.mtx
expect 0 solve a.mtx --until-mass 0.99 --values values --participation masses.csv --vectors x.mtx --report report
holds out 'No mass can move along z'
# The k-th mode of a chain has the share 2 cot^2(k pi / 82) / (40 * 41) if k is odd, so 0.99 needs those up to k = 15.
awk '!/^#/ { k = int(count / 5) + 1; count++; if (!(($1 / (2 - 2 * cos(k * atan2(0, -1) / 41)) - 1) ^ 2 < 1e-18)) wrong = 1 }
  END { exit wrong || k != 15 }' values || fail "wrong modes: $(<values)"
tail -n 2 masses.csv | awk -F, '($10 >= 0.99 && $11 >= 0.99) != (NR == 2) { exit 1 }' || fail "not the fewest modes"
member_is report 96 statistics 'Modes Computed'
holds x.mtx "200 $(grep -vc '^#' values)"
awk 'NR > 3 { x[int((NR - 4) / 200), (NR - 4) % 200] = $1; k = int((NR - 4) / 200) } END {
  for (a = 0; a <= k; a++) for (b = 0; b < a; b++) {
    for (i = s = 0; i < 200; i++) s += x[a, i] * x[b, i]
    if (!(s * s < 1e-16)) exit 1
  }
}' x.mtx || fail "the modes of different solves are not orthogonal"

# Only every other one of ten rows has mass, and all five modes are needed.
tridiagonal 10 2 -1 >k.mtx
seq 10 | sed 's/$/ 1/' >k.dof
printf '%s %s 1.0\n' 1 1 3 3 5 5 7 7 9 9 >m.txt
expect 0 solve k.mtx m.txt --until-mass 1
holds out 'Converged: 5 eigenvalues'

# A penalty holds one of the ten masses.
sed -i 's/^1 1 2$/1 1 1e36/' k.mtx
refused 'The rest lies on supports' solve k.mtx --until-mass 0.95
grep -qE 'together move 0\.(8999|9) along x' err || fail "not the largest share"
expect 0 solve k.mtx --until-mass 0.85
holds out 'Converged: 3 eigenvalues'
refused 'neither buckling nor complex' solve k.mtx k.mtx --buckling --until-mass 0.5
