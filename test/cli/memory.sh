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

# The folder is refused before the missing matrix is noticed.
refused 'nowhere: the scratch folder cannot be used: No such file' solve absent.mtx --smallest 1 --scratch nowhere
refused 'a.mtx: the scratch folder cannot be used: Not a directory' count absent.mtx --interval 0 1 --scratch a.mtx
echo '<ParameterList><Parameter name="Scratch Folder" type="string" value="gone"/></ParameterList>' >list.xml
refused 'gone: the scratch folder' demo --params list.xml
