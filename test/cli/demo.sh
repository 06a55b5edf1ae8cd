#!/usr/bin/env bash
# The built-in plate, against the same model assembled from Kronecker products and solved by ARPACK.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

expect 0 demo
holds out 'Converged: 45 eigenvalues'
awk 'BEGIN { split("39634.30611 625546.3306 1518013.1285", reference) }
  !/^#/ && ++k <= 3 && ($1 / reference[k] - 1) ^ 2 < 1e-14 { right++ }
  END { exit right != 3 }' out || fail "wrong eigenvalues"
