#!/usr/bin/env bash
# CalculiX exports a tapered cantilever of quadratic bricks, and solves it itself. The two answers must agree.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

# deck <the option of *FREQUENCY>. Node (i, j, k) of a 17 x 3 x 3 lattice has the number 9 i + 3 j + k + 1.
deck() {
  awk -v option="$1" 'BEGIN {
    print "*NODE"
    for (n = 0; n < 153; n++) {
      i = int(n / 9); j = int(n / 3) % 3; k = n % 3
      if (i % 2 + j % 2 + k % 2 < 2) print n + 1 ", " i / 40 ", " j * (0.03 - i / 1000) ", " k * 0.011 + i * i / 8000
    }
    print "*ELEMENT, TYPE=C3D20, ELSET=BAR"
    split("1 19 25 7 3 21 27 9 10 22 16 4 12 24 18 6 2 20 26 8", corner, " ")
    for (e = 0; e < 8; e++) {
      printf "%d", e + 1
      for (c = 1; c <= 20; c++) printf ",%s%d", c == 16 ? "\n" : " ", 18 * e + corner[c]
      print ""
    }
    print "*NSET, NSET=ROOT\n1, 2, 3, 4, 6, 7, 8, 9\n*BOUNDARY\nROOT, 1, 3"
    print "*MATERIAL, NAME=STEEL\n*ELASTIC\n210e9, 0.3\n*DENSITY\n7850.\n*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL"
    print "*STEP\n*FREQUENCY" option "\n8\n*END STEP"
  }'
}
deck '' >own.inp
deck ', SOLVER=MATRIXSTORAGE' >job.inp
for job in own job; do ccx "$job" >out 2>err || fail "CalculiX failed on $job"; done

expect 0 solve job.sti job.mas --hertz --smallest 8 --participation masses.csv
holds out 'Converged: 8 modes'
# CalculiX prints seven digits. A small effective mass is judged against the total.
awk -F '[ ,]+' '
  FILENAME == "own.dat" {
    if (/E I G E N V A L U E   O U T P U T/) table = "frequency"
    else if (/T O T A L   E F F E C T I V E/) table = "total"
    else if (/E F F E C T I V E   M O D A L/) table = "mass"
    else if (/P A R T I C I P A T I O N/) table = ""
    else if (table == "frequency" && $2 ~ /^[1-8]$/) hertz[$2] = $5
    else if (table == "mass" && $2 ~ /^[1-8]$/) for (d = 0; d < 3; d++) mass[$2, d] = $(3 + d)
    else if (table == "total" && $2 ~ /E[-+]/) { for (d = 0; d < 3; d++) total[d] = $(2 + d); table = "" }
    next
  }
  FNR > 1 {
    modes++
    if (!(($3 / hertz[$1] - 1) ^ 2 < 1e-12)) wrong = 1
    for (d = 0; d < 3; d++) {
      sum[d] += mass[$1, d]
      if (!((($(7 + d) - mass[$1, d]) / total[d]) ^ 2 < 1e-12 && ($(10 + d) - sum[d] / total[d]) ^ 2 < 1e-11)) wrong = 1
    }
  }
  END { exit wrong || modes != 8 }' own.dat masses.csv || fail "CalculiX disagrees: $(cat own.dat masses.csv)"
