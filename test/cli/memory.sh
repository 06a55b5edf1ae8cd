#!/usr/bin/env bash
# The options for memory, and what reading takes of it.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 30 2 -1 >a.mtx
mkdir disk
expect 0 solve a.mtx --smallest 3 --memory 8 --scratch disk --values values
values_are values 30 1 3 '2 - 2 * c'
expect 0 count a.mtx --interval 0 2 --memory 8 --scratch disk
[[ $(<out) == 15 ]] || fail "wrong count"
[[ -z $(ls -A disk) ]] || fail "a file stayed in the scratch folder"

# A limit that is too small is refused with one that will do. Under that, the factor and the vectors go to disk.
awk -v n=34 'BEGIN {
  print "%%MatrixMarket matrix coordinate real symmetric"
  print n ^ 3, n ^ 3, n ^ 3 + 3 * n * n * (n - 1)
  for (i = 0; i < n ^ 3; i++) {
    print i + 1, i + 1, 6
    for (step = 1; step < n ^ 3; step *= n) if (int(i / step) % n > 0) print i + 1, i + 1 - step, -1
  }
}' >cube.mtx
refused 'needs at least' solve cube.mtx --interval 0 0.5 --memory 0.01
least=$(sed -n 's/.*needs at least \([0-9.]*\) GiB.*/\1/p' err)
expect 0 solve cube.mtx --interval 0 0.5 --memory "$least" --scratch disk --vectors modes.npy --report report.json
holds out 'Disk:'
peak=$(sed -n 's/.*"peak_memory_bytes": *\([0-9]*\).*/\1/p' report.json)
# The sanitizers keep what is freed.
[[ -n ${ASAN_OPTIONS:-} ]] || awk -v peak="$peak" -v least="$least" 'BEGIN { exit !(peak > 0 && peak < least * 2 ^ 30) }' ||
  fail "$peak bytes were resident under a limit of $least GiB"

# The folder is refused before the missing matrix is noticed.
refused 'nowhere: the scratch folder cannot be used: No such file' solve absent.mtx --smallest 1 --scratch nowhere
refused 'a.mtx: the scratch folder cannot be used: Not a directory' count absent.mtx --interval 0 1 --scratch a.mtx
echo '<ParameterList><Parameter name="Scratch Folder" type="string" value="gone"/></ParameterList>' >list.xml
refused 'gone: the scratch folder' demo --params list.xml
