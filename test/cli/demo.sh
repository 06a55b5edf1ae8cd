#!/usr/bin/env bash
# The built-in plate, against the same model assembled from Kronecker products and solved by ARPACK.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

expect 0 demo
holds out 'Converged: 45 eigenvalues'
awk 'BEGIN { split("39634.30611 625546.3306 1518013.1285", reference) }
  !/^#/ && ++k <= 3 && ($1 / reference[k] - 1) ^ 2 < 1e-14 { right++ }
  END { exit right != 3 }' out || fail "wrong eigenvalues"

# The built-in membrane, against its closed form. The automatic choice must show RF-DDES at work.
expect 0 demo membrane
holds out 'by rf-ddes'
awk 'BEGIN {
  pi = atan2(0, -1)
  for (i = 1; i < 40; i++) for (j = 1; j < 40; j++) {
    value = 1e10 * (sin(i * pi / 800) ^ 2 + sin(j * pi / 600) ^ 2)
    if (value < (3600 * pi) ^ 2) printf "%.17g\n", value
  }
}' | sort -g >expected
grep -v '^#' out | awk '$1 + 0 > 0 { print $1 }' | paste - expected |
  awk 'NF != 2 || ($1 / $2 - 1) ^ 2 > 1e-18 { wrong++ } END { exit wrong || NR < 400 }' || fail "wrong eigenvalues"
