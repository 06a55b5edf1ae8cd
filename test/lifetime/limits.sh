#!/usr/bin/env bash
# Under any limit on its address space, a run works, or ends and names the cause.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/../cli/harness.sh"

tridiagonal 300 2 -1 >chain.mtx
# OpenBLAS starts a thread of its own, where there is a core for it.
export OPENBLAS_NUM_THREADS=2
for kind in -v -d; do
  for ((mebibytes = 60; ; mebibytes += 40)); do
    ((mebibytes < 2000)) || fail "no run works under ulimit $kind"
    status=0
    (ulimit "$kind" $((1024 * mebibytes)) && exec timeout -s KILL 30 "${launch[@]}") >out 2>err || status=$?
    if ((status == 0)); then break; fi
    # 127 is the loader's.
    if ((status != 1 && status != 127)) || ! grep -qiE 'memory|failed to map|cannot map' err; then
      fail "exit status $status under ulimit $kind of $mebibytes MiB"
    fi
  done
  holds out Converged
done
