#!/usr/bin/env bash
# Buckling, complex matrices, and a target.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 99 2 -1 >K.mtx
tridiagonal 99 0.25 1 >G.mtx
load='(2 - 2 * c) / (0.25 + 2 * c)'

expect 0 solve K.mtx G.mtx --buckling --smallest 4 --values values --report report --plot loads.svg
values_are values 99 1 4 "$load"
holds values '# load factor'
holds out 'Converged: 4 load factors from 0 upward'
holds out 'Smallest positive load factor found: 0.000438805'
holds loads.svg '>Load factor<'
member_is report buckling parameters 'Problem Type'
echo '<ParameterList><Parameter name="Problem Type" type="string" value="Buckling"/></ParameterList>' >buckling.xml
expect 0 solve K.mtx G.mtx --params buckling.xml --interval -inf 0 --values values
values_are values 99 54 99 "$load"
holds out 'Smallest negative load factor found, for the reversed load: -2.286'
expect 0 count K.mtx G.mtx --buckling --interval 0 inf
[[ $(<out) == 53 ]] || fail "wrong count"
refused 'K is not positive definite: it has 46 negative' solve G.mtx K.mtx --buckling --smallest 1
refused 'use --buckling' solve K.mtx G.mtx --smallest 1
refused 'needs two matrix files' solve K.mtx --buckling --smallest 1
refused 'load factors are no frequencies' solve K.mtx G.mtx --params buckling.xml --hertz --smallest 1

expect 0 solve K.mtx --nearest 2.001 4 --values values --report report
values_are values 99 49 52 '2 - 2 * c'
holds out 'Converged: 4 eigenvalues nearest to 2.001'
member_is report 4 nearest count
expect 0 solve K.mtx --hertz --nearest 0.2251 1
values_are out 99 50 50 'sqrt(2 - 2 * c) / (2 * atan2(0, -1))'
refused 'only one of' solve K.mtx --nearest 1 1 --smallest 1
refused 'needs a finite target' solve K.mtx --nearest inf 1

# The eigenvalue 2 is on neither side of itself.
expect 0 solve K.mtx --above 2 3 --values values --report report
values_are values 99 51 53 '2 - 2 * c'
holds out 'Converged: 3 eigenvalues above 2'
member_is report 3 above count
expect 0 solve K.mtx --hertz --below 0.2251 2
values_are out 99 49 50 'sqrt(2 - 2 * c) / (2 * atan2(0, -1))'
refused 'only one of' solve K.mtx --above 1 1 --below 1 1
refused 'only 49 finite ones above' solve K.mtx --above 2 50

# Each coupling has the magnitude 1.
awk 'NR == 1 { print "%%MatrixMarket matrix coordinate complex hermitian"; next }
     { print (NR == 2 ? $0 : $1 == $2 ? $0 " 0" : $1 " " $2 " 0.6 0.8") }' K.mtx >H.mtx
expect 0 solve H.mtx --smallest 3 --values values --vectors vectors.npy
values_are values 99 1 3 '2 - 2 * c'
holds vectors.npy "c16', 'fortran_order': True, 'shape': (99, 3)"
(($(wc -c <vectors.npy) == 128 + 16 * 99 * 3)) || fail "the vectors have the wrong size"
expect 0 solve H.mtx --smallest 1 --vectors vectors.mtx
holds vectors.mtx 'array complex general'
# Entry k of the first vector has the magnitude sin(k pi / 100) / sqrt(50), and turns by -(0.6 + 0.8 i) from the last.
awk 'NR > 3 { k = NR - 3; bad = bad || (($1 ^ 2 + $2 ^ 2) * 50 - sin(k * atan2(0, -1) / 100) ^ 2) ^ 2 > 1e-12
              if (k > 1) bad = bad || (0.6 * (re * $2 - im * $1) - 0.8 * (re * $1 + im * $2)) ^ 2 > 1e-14
              re = $1; im = $2 } END { exit bad || k != 99 }' vectors.mtx || fail "wrong complex vector"
expect 0 count H.mtx --interval 0 1.99
[[ $(<out) == 49 ]] || fail "a complex eigenvalue does not count once"
sed '1s/hermitian/symmetric/' H.mtx >S.mtx
refused 'A is complex symmetric, but not Hermitian' solve S.mtx --smallest 1
sed '1s/hermitian/general/' H.mtx >T.mtx
refused "change 'general' to 'hermitian'" solve T.mtx --smallest 1
