#!/usr/bin/env bash
# A deck beside the matrices or named, its sets, its pictures, and the scale of the shapes.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

# A beam from the held node 1 to the node 2, at x = 5. That has two copies of the mass 2 along y, each on a spring of 2,
# and joined by one of 3. An internal node with the mass 9 follows.
printf '1 1 5.0\n1 2 -3.0\n2 2 5.0\n3 3 81.0\n' >job.sti
printf '1 1 2.0\n2 2 2.0\n3 3 9.0\n' >job.mas
printf '2.2\n2.2\n30.2\n' >job.dof
printf '*Node\n1\n2, 5.\n*Element, type=B31\n1, 1, 2\n*Nset, nset=Tip\n2\n*Nset, nset=Root\n1\n*Boundary\nRoot, 1, 6\n' >deck.inp
solve=(solve job.sti job.mas --smallest 2)
# columns <file> <fields>: those of its second line, to six digits.
columns() {
  sed -n 2p "$1" | cut -d, -f"$2" | awk -F, -v OFS=, '{ for (i = 1; i <= NF; i++) $i = sprintf("%.6f", $i) + 0 } 1'
}

expect 0 "${solve[@]}" --participation masses.csv --shapes shapes.csv --plot modes.svg
holds out 'Without a mesh, the effective masses assume'
holds out '30.8% in y'
holds shapes.csv '1,30,'
refused 'a .vtu file needs the mesh' "${solve[@]}" --shapes modes.vtu
refused 'For a set, name its deck with --mesh' "${solve[@]}" --nodes TIP

expect 0 "${solve[@]}" --mesh deck.inp --participation masses.csv --shapes shapes.csv --vectors x.mtx --normalize max \
  --plot modes.svg --report report
holds out '100.0% in y'
holds out '1 of the modes move no node'
holds modes.svg '>Mode 2: eigenvalue 4<'
holds masses.csv 'running_share_z,factor_rx,factor_ry,factor_rz,effective_mass_rx,'
member_is report deck.inp files mesh
[[ $(columns masses.csv 5,8,15,18,21) == 1,4,5,100,1 ]] || fail "wrong masses: $(<masses.csv)"
[[ $(columns shapes.csv 1-) == 1,2,1 && $(wc -l <shapes.csv) == 3 ]] || fail "wrong shapes: $(<shapes.csv)"
awk 'NR == 4 { exit !(($1 - 1) ^ 2 < 1e-18) }' x.mtx || fail "the vectors are not scaled as the shapes are"

cp deck.inp job.inp
expect 0 "${solve[@]}" --nodes tip --shapes modes.vtu --vectors x.mtx
holds modes.vtu 'NumberOfPoints="1" NumberOfCells="1"'
holds x.mtx '2 2'
refused "Its sets are 'ROOT', 'TIP'." solve job.sti absent.mas --smallest 1 --nodes top
refused 'none of these nodes has a row' "${solve[@]}" --nodes root --vectors x.mtx
refused 'the input job.inp are the same file' "${solve[@]}" --values job.inp

# A deck that was only found stops nothing but what needs it, and a refusal leaves the earlier file whole.
cp modes.vtu earlier.vtu
sed 's/B31/SPRINGA/' deck.inp >job.inp
expect 0 "${solve[@]}" --participation masses.csv
holds out 'The deck beside the matrix was not used. job.inp does not fit the matrices'
[[ $(head -n 1 masses.csv) == *running_share_z ]] || fail "rotations without a mesh"
refused 'several rows have the label 2.2' "${solve[@]}" --mesh job.inp
echo '*Instance, name=A' >>job.inp
refused 'job.inp, line 12: *INSTANCE is not supported' "${solve[@]}" --shapes modes.vtu
cmp modes.vtu earlier.vtu || fail "a refusal has changed the picture"
