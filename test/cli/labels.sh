#!/usr/bin/env bash
# Mode shapes and participation factors.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

# The masses 4 and 1 along x, and 16 about z, each on a spring of its own.
printf '1 1 4.0\n2 2 4.0\n3 3 144.0\n' >job.sti
printf '1 1 4.0\n2 2 1.0\n3 3 16.0\n' >job.mas
refused 'Name a file of them with --dofs' solve job.sti job.mas --smallest 1 --shapes shapes.csv
printf '20.1\n3.1\n3.6\n' >job.dof
expect 0 solve job.sti job.mas --smallest 2 --shapes shapes.csv --participation masses.csv --plot modes.svg --report report
holds out 'Effective mass of these modes: 100.0% in x, 0.0% in y, 0.0% in z.'
holds modes.svg 'Running share of the effective mass'
member_is report shapes.csv files shapes
# table <file>: its numbers to six digits, without their signs.
table() {
  awk -F, -v OFS=, 'NR > 1 { for (i = 1; i <= NF; i++) if ($i != "") $i = sprintf("%.6f", $i < 0 ? -$i : $i + 0) + 0 } 1' "$1"
}
[[ $(table shapes.csv) == $'mode,node,ux,rz\n1,3,0,0\n1,20,0.5,\n2,3,1,0\n2,20,0,' ]] || fail "wrong shapes: $(<shapes.csv)"
[[ $(table masses.csv | cut -d, -f1,2,4,7,10) == $'mode,eigenvalue,factor_x,effective_mass_x,running_share_x\n1,1,2,4,0.8\n2,4,1,1,1' ]] ||
  fail "wrong masses: $(<masses.csv)"

printf 'Eqn Node DOF\n3 1 =cmd\n1 1 UX\n2 2 UX\n' >own
expect 0 solve job.sti job.mas --smallest 1 --shapes shapes.csv --dofs own
holds shapes.csv "mode,node,ux,\"'=cmd\""
refused 'job.dof' solve job.sti job.mas --smallest 1 --shapes job.dof
refused 'neither buckling nor complex' solve job.sti job.mas --buckling --smallest 1 --participation masses.csv

# A stale map stops only what needs it.
echo 1.1 >job.dof
refused 'there are 1 labels' solve job.sti job.mas --smallest 1 --shapes shapes.csv
expect 0 solve job.sti job.mas --smallest 1
holds out 'The labels beside the matrix were not used'

# A table that fits two readings waits for the option. Its eigenvalues as a dense matrix are 2 and 2 +- sqrt(2).
printf '2 1 0\n1 2 1\n0 1 2\n' >table
refused 'a dense matrix (--read-as dense)' solve table --smallest 3
expect 0 solve table --smallest 3 --read-as dense --values values
values_are values 3 1 3 '2 - 2 * c'
