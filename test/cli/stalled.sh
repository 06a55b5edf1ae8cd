#!/usr/bin/env bash
# The program speaks even while it is blocked. Its input arrives only once it has said twice that it waits for it.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

mkfifo slow.mtx
{
  until [[ ! -e err ]] || grep -qF '... Reading' err; do sleep 0.1; done
  tridiagonal 5 2 -1 >slow.mtx
} &
expect 0 count slow.mtx --interval 0 4
[[ $(<out) == 5 ]] || fail "wrong count"
