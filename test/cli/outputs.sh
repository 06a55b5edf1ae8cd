#!/usr/bin/env bash
# Results replace earlier ones as a whole or not at all, and unconverged ones are marked.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 299 2 -1 >A.mtx
mkdir results
outputs=(--values results/values --vectors results/x.mtx --report results/report)

ln -s ../linked results/values
expect 0 solve A.mtx --smallest 2 "${outputs[@]}"
[[ -L results/values ]] || fail "the link was replaced"
values_are linked 299 1 2 '2 - 2 * c'

snapshot() { (cd results && ls -A && cksum ./*); }
before=$(snapshot)

tridiagonal 299 -1 0 >negative.mtx
expect 2 solve A.mtx negative.mtx --smallest 2 "${outputs[@]}"
[[ $(snapshot) == "$before" ]] || fail "a refusal changed the results"

# A limit on the size of files stands in for a full disk. It leaves room for 4 MiB of shared memory for MPI.
tridiagonal 20000 2 -1 >long.mtx
(
  ulimit -f 10000
  export OMPI_MCA_btl_sm_segment_size=4194304
  expect 1 solve long.mtx --smallest 25 "${outputs[@]}"
)
holds err 'results/x.mtx: cannot be written'
[[ $(snapshot) == "$before" ]] || fail "a failed write changed the results"

echo '<ParameterList><Parameter name="Refine" type="bool" value="false"/></ParameterList>' >one-pass.xml
expect 3 solve A.mtx --interval 0 0.01 --params one-pass.xml --tol 1e-16 "${outputs[@]}"
holds err 'not converged'
holds results/values 'NOT CONVERGED'
holds results/x.mtx 'NOT CONVERGED'
member_is results/report OFF converged
member_is results/report 9 count

odd_name=$'say "\\n".mtx'
cp A.mtx "$odd_name"
expect 0 solve "$odd_name" --smallest 1 --report /dev/stdout
member_is out "$odd_name" files a
holds err 'Converged: 1 eigenvalue '
