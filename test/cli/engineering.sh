#!/usr/bin/env bash
# Frequencies, the plot, and the default parameter list.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 299 2e6 -1e6 >K.mtx
hertz='sqrt(2e6 - 2e6 * c) / (2 * atan2(0, -1))'

expect 0 solve K.mtx --hertz --interval 10 50 --values values --report report --plot modes.svg
values_are values 299 7 30 "$hertz"
awk '!/^#/ { print $4 }' values >eigenvalues
values_are eigenvalues 299 7 30 '2e6 - 2e6 * c'
holds out 'Converged: 24 modes in [10, 50] Hz'
member_is report 50 interval_hertz 1
member_is report modes.svg files plot
holds modes.svg '>Frequency in Hz<'
[[ $(grep -c '<circle' modes.svg) == 48 ]] || fail "the plot does not have two points for each mode"

# A frequency that was printed is inside an interval that ends on it.
mapfile -t frequencies < <(awk '!/^#/ { print $1 }' values)
expect 0 solve K.mtx --hertz --interval "${frequencies[0]}" "${frequencies[2]}"
values_are out 299 7 9 "$hertz"
expect 0 solve K.mtx --hertz --smallest 3
values_are out 299 1 3 "$hertz"
expect 0 count K.mtx --hertz --interval -inf 50
[[ $(<out) == 30 ]] || fail "wrong count"

# Rounding has put the lowest mode just below zero.
tridiagonal 3 1.414213 -1 >free.mtx
expect 0 solve free.mtx --hertz --interval 0 0.2 --values values --report report
holds out 'Converged: 2 modes in [0, 0.2] Hz'
holds values '-1.1935'
member_is report 0 interval 0
expect 0 count free.mtx --hertz --interval 0 0.2
[[ $(<out) == 2 ]] || fail "count leaves out the mode below zero"
expect 0 solve free.mtx --interval 0 2 --values values --report report
holds out 'Converged: 1 eigenvalue in [0, 2]'
holds out '1 eigenvalue lies just below 0'
member_is report 1 statistics 'Eigenvalues Just Below Zero'

refused 'absent/x.svg: cannot be written' solve K.mtx --smallest 1 --plot absent/x.svg
expect 0 solve K.mtx --interval -2 -1 --plot modes.svg
holds modes.svg '<title>Converged: 0 eigenvalues</title>'

expect 0 params
cp out defaults.xml
holds defaults.xml '<Parameter name="Convergence Tolerance" type="double" value="1e-08"/>'
holds defaults.xml '<!-- The backward error to reach.'
expect 0 solve K.mtx --interval 0 1e5 --values plain
expect 0 solve K.mtx --interval 0 1e5 --values listed --params defaults.xml
cmp plain listed || fail "the printed defaults are not the defaults"
