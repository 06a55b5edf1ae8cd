#!/usr/bin/env bash
# One application, and only its XML file changes.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

# input <solver> <Which> [further parameter]
input() {
  sed "s/Block Krylov Schur/$1/; s/\"SM\"/\"$2\"/; s|<!--.*-->|${3:-}|" "$here/../../example/any_solver.xml" >input.xml
}

# modes_are <first> <last>
modes_are() {
  [[ $(awk '$1 == "mode" { print $2 }' out | sort -n | xargs) == "$(seq "$1" "$2" | xargs)" ]] || fail "wrong modes"
}

for solver in 'Block Krylov Schur' RFDDES; do
  input "$solver" SM
  expect 0 input.xml
  modes_are 1 6
  input "$solver" LM
  expect 0 input.xml
  modes_are 195 200
done

# These need a block of NEV vectors, and Trace Min knows only SM and LM.
for solver in {'Block Davidson','Generalized Davidson',LOBPCG,RTR,'Simple LOBPCG'}:SR {'Trace Min','Trace Min Davidson'}:SM; do
  input "${solver%:*}" "${solver#*:}" '<Parameter name="Maximum Iterations" type="int" value="3000"/>'
  sed -i 's/"2"/"6"/; s/"40"/"10"/' input.xml
  expect 0 input.xml
  modes_are 1 6
done

input rfddes SR '<Parameter name="Verbosity" type="int" value="1"/>'
expect 0 input.xml
holds out 'were ignored: "Block Size", "Maximum Restarts", "Num Blocks"'

upper='<Parameter name="Interval Upper" type="double" value="0.1"/>'
input RFDDES SR "$upper"
expect 0 input.xml
modes_are 1 20
input LOBPCG SR "$upper"
expect 1 input.xml
holds err 'LOBPCG cannot solve for an interval'

input RFDDES LI
expect 1 input.xml
holds err 'must be one of: SR, LR, SM, LM'
input FEAST SR
expect 1 input.xml
holds err 'The valid ones are RFDDES, Block Davidson'
